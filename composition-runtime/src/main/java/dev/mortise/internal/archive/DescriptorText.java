package dev.mortise.internal.archive;

import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** Reads manifests, properties and service files as people save them. */
public final class DescriptorText {
  private static final char BYTE_ORDER_MARK = 0xfeff;

  /** Tools fold a manifest's lines at 70 or 72 bytes. */
  private static final int FOLDED_LENGTH = 70;

  private static final int MOST_ATTRIBUTES = 5_000;

  private DescriptorText() {}

  /** Decodes UTF-16 if it is that, else UTF-8; bytes that are not UTF-8 are taken as Latin-1. */
  public static String decode(byte[] bytes) {
    Charset charset = charsetOf(bytes);
    String text = new String(bytes, charset);
    if (text.indexOf(0xfffd) >= 0 && charset.equals(StandardCharsets.UTF_8)) {
      text = decodeMixed(bytes);
    }
    // Joining files, or saving one twice, leaves marks beyond the start.
    return text.indexOf(BYTE_ORDER_MARK) < 0
        ? text
        : text.replace(String.valueOf(BYTE_ORDER_MARK), "");
  }

  private static String decodeMixed(byte[] bytes) {
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      out.put((char) (in.get() & 0xff));
    }
    return out.flip().toString();
  }

  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 2) {
      return StandardCharsets.UTF_8;
    }
    if ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] != 0 && bytes[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return (bytes[0] == -2 && bytes[1] == -1) || (bytes[0] == 0 && bytes[1] != 0)
        ? StandardCharsets.UTF_16BE
        : StandardCharsets.UTF_8;
  }

  /** Spells accents in one way, as macOS and others differ in it. */
  public static String composed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0xff) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }

  public static String[] lines(String text) {
    return text.replace("\r\n", "\n").replace('\r', '\n').split("\n", -1);
  }

  /** Returns the main attributes as written. Lines that are no attributes are passed over. */
  static Map<String, String> manifest(byte[] bytes) {
    // A long line is folded between bytes, not characters, so it is unfolded before it is decoded.
    byte[] narrow =
        charsetOf(bytes).equals(StandardCharsets.UTF_8)
            ? bytes
            : decode(bytes).getBytes(StandardCharsets.UTF_8);
    StringBuilder unfolded = new StringBuilder();
    String previous = "";
    for (String line : lines(new String(narrow, StandardCharsets.ISO_8859_1))) {
      if (line.startsWith("Name: ") && previous.isBlank()) {
        break;
      }
      boolean continues = continues(previous, line);
      unfolded.append(continues ? "" : "\n").append(line, continues ? 1 : 0, line.length());
      previous = line;
    }
    Map<String, String> attributes = new LinkedHashMap<>();
    for (String line : lines(unfolded.toString())) {
      String text = decode(line.getBytes(StandardCharsets.ISO_8859_1));
      int end = text.indexOf(':') >= 0 ? text.indexOf(':') : text.indexOf('=');
      if (end > 0 && attributes.size() < MOST_ATTRIBUTES) {
        attributes.put(trim(text.substring(0, end)), text.substring(end + 1).strip());
      }
    }
    return attributes;
  }

  /** Returns the {@link #normalised} sections of a manifest that describe packages, by package. */
  static Map<String, Map<String, String>> packageSections(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    if (!text.contains("\nName: ")) {
      return Map.of();
    }
    Map<String, Map<String, String>> sections = new HashMap<>();
    for (String section : text.replace("\r\n", "\n").split("\n\nName: ", -1)) {
      String unfolded = section.replace("\n ", "");
      int end = unfolded.indexOf('\n');
      if (unfolded.startsWith("/", end - 1) && sections.size() < MOST_ATTRIBUTES) {
        sections.put(
            decode(unfolded.substring(0, end - 1).getBytes(StandardCharsets.ISO_8859_1))
                .replace('/', '.'),
            normalised(manifest(unfolded.substring(end).getBytes(StandardCharsets.ISO_8859_1))));
      }
    }
    return sections;
  }

  /** Tells the rest of a folded line from an attribute that was indented by mistake. */
  private static boolean continues(String previous, String line) {
    if (!line.startsWith(" ") && !line.startsWith("\t")) {
      return false;
    }
    String text = line.strip().toLowerCase(Locale.ROOT);
    if (text.startsWith("plugin") && text.matches("plugin[-.][a-z]+\\s*[:=].*")) {
      return false;
    }
    return previous.length() >= FOLDED_LENGTH || !text.contains(": ");
  }

  /** Returns the properties as written. */
  public static Map<String, String> properties(String fileName, byte[] bytes)
      throws BadPlugin, IOException {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(decode(bytes)));
    } catch (IllegalArgumentException malformed) {
      throw BadPlugin.damaged("Its " + fileName + " cannot be read: " + malformed.getMessage());
    }
    Map<String, String> values = new TreeMap<>();
    for (String name : properties.stringPropertyNames()) {
      values.put(trim(name), properties.getProperty(name).strip());
    }
    return values;
  }

  /** Returns some entries by lower-case name, with their values {@link #trim trimmed}. */
  public static Map<String, String> normalised(Map<String, String> written) {
    Map<String, String> values = new HashMap<>();
    for (Map.Entry<String, String> entry : written.entrySet()) {
      values.put(entry.getKey().toLowerCase(Locale.ROOT), trim(entry.getValue()));
    }
    return values;
  }

  /** Also takes off quotes, and the invisible characters that come with text pasted from a page. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isPadding(text.charAt(start))) {
      start++;
    }
    while (end > start && isPadding(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || c == '"' || c == 0x200b || Character.isSpaceChar(c);
  }
}
