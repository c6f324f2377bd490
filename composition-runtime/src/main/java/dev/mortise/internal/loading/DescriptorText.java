package dev.mortise.internal.loading;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;

/** Reads manifests, properties and service files as people save them. */
final class DescriptorText {
  private DescriptorText() {}

  /** Decodes by the byte-order mark; without one as UTF-8, or as Latin-1 if it is not that. */
  static String decode(byte[] bytes) {
    if (isUtf16(bytes)) {
      return new String(bytes, StandardCharsets.UTF_16);
    }
    String text = new String(bytes, StandardCharsets.UTF_8);
    text = text.indexOf(0xfffd) >= 0 ? new String(bytes, StandardCharsets.ISO_8859_1) : text;
    return !text.isEmpty() && text.charAt(0) == 0xfeff ? text.substring(1) : text;
  }

  private static boolean isUtf16(byte[] bytes) {
    return bytes.length >= 2
        && ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] == -2 && bytes[1] == -1));
  }

  static String[] lines(String text) {
    return text.replace("\r\n", "\n").replace('\r', '\n').split("\n", -1);
  }

  /**
   * Returns the main attributes by lower-case name. Lines that are no attributes are passed over.
   */
  static Map<String, String> manifest(byte[] bytes) {
    // A long line is folded between bytes, not characters, so it is unfolded before it is decoded.
    boolean utf16 = isUtf16(bytes);
    StringBuilder unfolded = new StringBuilder();
    for (String line :
        lines(new String(bytes, utf16 ? StandardCharsets.UTF_16 : StandardCharsets.ISO_8859_1))) {
      if (line.startsWith("Name: ")) {
        break;
      }
      boolean continues =
          line.startsWith(" ")
              && !(line.strip().regionMatches(true, 0, "Plugin-", 0, 7) && line.contains(":"));
      unfolded
          .append(continues || unfolded.length() == 0 ? "" : "\n")
          .append(continues ? line.substring(1) : line);
    }
    Map<String, String> attributes = new HashMap<>();
    for (String line :
        lines(
            utf16
                ? unfolded.toString()
                : decode(unfolded.toString().getBytes(StandardCharsets.ISO_8859_1)))) {
      int colon = line.indexOf(':');
      if (colon > 0) {
        attributes.put(
            trim(line.substring(0, colon)).toLowerCase(Locale.ROOT),
            trim(line.substring(colon + 1)));
      }
    }
    return attributes;
  }

  /** Returns the properties by lower-case name. */
  static Map<String, String> properties(String fileName, byte[] bytes)
      throws BadPlugin, IOException {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(decode(bytes)));
    } catch (IllegalArgumentException malformed) {
      throw BadPlugin.damaged("Its " + fileName + " cannot be read: " + malformed.getMessage());
    }
    Map<String, String> values = new HashMap<>();
    for (String name : properties.stringPropertyNames()) {
      values.put(trim(name).toLowerCase(Locale.ROOT), trim(properties.getProperty(name)));
    }
    return values;
  }

  /** Also takes off the no-break spaces that come with text pasted from a page. */
  static String trim(String text) {
    return text.replace((char) 0xa0, ' ').strip();
  }
}
