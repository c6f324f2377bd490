package dev.mortise.internal.settings;

import dev.mortise.internal.archive.DescriptorText;
import dev.mortise.internal.values.Text;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;

/** The settings that one file, or the host, gives. Immutable. */
public final class SettingsText {
  public static final SettingsText NONE = new SettingsText();

  /** The entry of a plug-in that has its defaults. */
  public static final String OWN_FILE = "settings.properties";

  public static final int MOST_BYTES = 1 << 20;

  /** One key with its value, which no message may repeat. */
  record Setting(String key, String value, Origin origin) {
    Problem problem(ProblemCode code, String message) {
      return Problem.builder(code, key, message).origin(origin).build();
    }
  }

  /** By {@link #canonical} key. */
  final Map<String, Setting> settings = new LinkedHashMap<>();

  /** Why the text cannot be used. */
  public final List<Problem> errors = new ArrayList<>(0);

  /** The lines that have no effect. */
  final List<Problem> warnings = new ArrayList<>(0);

  private SettingsText() {}

  /** Makes {@code maxSize}, {@code max-size} and {@code MAX_SIZE} one key. */
  static String canonical(String key) {
    return key.replace("-", "").replace("_", "").replace(".", "").toLowerCase(Locale.ROOT);
  }

  public static SettingsText of(Map<String, String> values, String source) {
    SettingsText text = new SettingsText();
    values.forEach((key, value) -> text.add(new Setting(key, value, Origin.of(source))));
    return text;
  }

  public static SettingsText unreadable(String source, String why) {
    SettingsText text = new SettingsText();
    text.errors.add(lineProblem(ProblemCode.INVALID_SETTING, Origin.of(source), why));
    return text;
  }

  /**
   * Returns what a user's file holds, in a form that tells two readings apart: "+" and the bytes as
   * Latin-1, "-" if there is no file, or "!" and what is wrong.
   */
  public static String contentOf(Path file) {
    try {
      if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
        return "!It is not a file.";
      }
      try (InputStream in = Files.newInputStream(file)) {
        return "+" + new String(in.readNBytes(MOST_BYTES + 1), StandardCharsets.ISO_8859_1);
      }
    } catch (IOException e) {
      return e instanceof NoSuchFileException
              || Files.isRegularFile(file.resolveSibling("").toAbsolutePath())
          ? "-"
          : "!It cannot be read: " + e;
    }
  }

  /** Reads what {@link #contentOf} gave. */
  public static SettingsText ofContent(String content, String source) {
    return content.startsWith("!")
        ? unreadable(source, content.substring(1))
        : parse(content.substring(1).getBytes(StandardCharsets.ISO_8859_1), source);
  }

  /** Reads a properties file, line by line so that each setting knows its place. */
  public static SettingsText parse(byte[] bytes, String source) {
    if (bytes.length > MOST_BYTES) {
      return unreadable(source, "It is larger than 1 MiB.");
    }
    SettingsText text = new SettingsText();
    String[] lines = DescriptorText.lines(DescriptorText.decode(bytes));
    int next = 0;
    while (next < lines.length) {
      Origin origin = Origin.of(source).atLine(next + 1);
      StringBuilder line = new StringBuilder(Text.trim(lines[next++]));
      if (!line.isEmpty() && line.charAt(0) != '#' && line.charAt(0) != '!') {
        while (isContinued(line) && next < lines.length) {
          line.append('\n').append(Text.trim(lines[next++]));
        }
        text.addLine(line.toString(), origin);
      }
    }
    return text;
  }

  private static boolean isContinued(CharSequence line) {
    int slashes = 0;
    while (slashes < line.length() && line.charAt(line.length() - 1 - slashes) == '\\') {
      slashes++;
    }
    return slashes % 2 == 1;
  }

  private void addLine(String line, Origin origin) {
    // Properties knows only ASCII spaces before the separator, and reads a bare word as a key.
    String plain = line.replaceFirst("^([^=:]*?)[\\h\\u200b]+([=:])", "$1$2");
    Properties one = new Properties();
    try {
      one.load(new StringReader(plain));
    } catch (IOException | IllegalArgumentException malformed) {
      errors.add(
          lineProblem(
              ProblemCode.INVALID_SETTING,
              origin,
              "The line has a malformed \\u escape. Write a backslash as \\\\."));
      return;
    }
    for (String key : one.stringPropertyNames()) {
      String value = one.getProperty(key, "");
      if (value.isEmpty() && !plain.endsWith("=") && !plain.endsWith(":")) {
        warnings.add(
            lineProblem(
                ProblemCode.UNUSED_SETTING, origin, "The line is not of the form key=value."));
      } else {
        add(new Setting(Text.trim(key), Text.trim(value), origin));
      }
    }
  }

  private void add(Setting setting) {
    Setting earlier = settings.put(canonical(setting.key), setting);
    if (earlier != null) {
      warnings.add(
          earlier.problem(
              ProblemCode.UNUSED_SETTING,
              "It is given again at " + setting.origin + ", which counts."));
    }
  }

  private static Problem lineProblem(ProblemCode code, Origin origin, String message) {
    return Problem.builder(code, "the settings", message).origin(origin).build();
  }
}
