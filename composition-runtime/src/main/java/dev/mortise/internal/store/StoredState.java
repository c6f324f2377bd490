package dev.mortise.internal.store;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The content of a state folder's one file. docs/formats.md describes it. */
public final class StoredState {
  private static final String HEADER = "mortise-state ";
  private static final String FORMAT = "1";
  private static final String END = "end";

  /**
   * The last version of a plug-in that served.
   *
   * @param file its name in a plug-in folder
   */
  public record Served(String sha256, String file) {}

  public final Set<String> disabled = new TreeSet<>();

  /** By id. */
  public final Map<String, Served> served = new TreeMap<>();

  /** The reason for each file, by its SHA-256. */
  public final Map<String, String> refused = new TreeMap<>();

  /** What was wrong with the text; the lines that were sound count all the same. */
  @Nullable String damage;

  /** The format, if it is one that this release does not know. */
  @Nullable String laterFormat;

  public StoredState() {}

  static StoredState parse(String text) {
    StoredState state = new StoredState();
    List<String> lines = text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    String header = lines.isEmpty() ? "" : lines.get(0);
    if (!header.equals(HEADER + FORMAT) && header.matches(HEADER + "\\d{1,9}")) {
      state.laterFormat = header.substring(HEADER.length());
      return state;
    }
    if (!header.equals(HEADER + FORMAT)) {
      state.damage = "it does not begin with \"" + HEADER + FORMAT + "\"";
    } else if (!lines.get(lines.size() - 1).equals(END)) {
      state.damage = "it is cut short";
    }
    // The last line is "end", or else may be half a line.
    for (int i = 1; i < lines.size() - 1; i++) {
      if (!state.add(lines.get(i).split(" ", -1)) && state.damage == null) {
        state.damage = "line " + (i + 1) + " cannot be read";
      }
    }
    return state;
  }

  private boolean add(String[] words) {
    try {
      if (words[0].equals("disabled") && words.length == 2) {
        disabled.add(decode(words[1]));
      } else if (words[0].equals("served") && words.length == 4 && isSha256(words[2])) {
        served.put(decode(words[1]), new Served(words[2], decode(words[3])));
      } else if (words[0].equals("refused") && words.length == 3 && isSha256(words[1])) {
        refused.put(words[1], decode(words[2]));
      } else {
        return false;
      }
      return true;
    } catch (IllegalArgumentException malformed) {
      return false;
    }
  }

  private static boolean isSha256(String word) {
    return word.matches("[0-9a-f]{64}");
  }

  String toText() {
    StringBuilder text = new StringBuilder(HEADER + FORMAT + "\n");
    disabled.forEach(id -> text.append("disabled " + encode(id) + "\n"));
    served.forEach(
        (id, last) ->
            text.append(
                "served " + encode(id) + " " + last.sha256 + " " + encode(last.file) + "\n"));
    refused.forEach((sha256, why) -> text.append("refused " + sha256 + " " + encode(why) + "\n"));
    return text + END + "\n";
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  private static String decode(String word) {
    return URLDecoder.decode(word, StandardCharsets.UTF_8);
  }
}
