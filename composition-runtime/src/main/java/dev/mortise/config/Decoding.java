package dev.mortise.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns the file's bytes into text. The XML parser could, but it fails on a blank line before the
 * declaration, and on a declaration that an editor left as it was when it saved as UTF-16.
 */
final class Decoding {
  private static final Pattern DECLARED =
      Pattern.compile("\\s*<\\?xml\\s[^>]*encoding\\s*=\\s*[\"']([^\"']*)[\"']");

  private Decoding() {}

  static @Nullable String decode(byte[] bytes, Mistakes mistakes) {
    String head = new String(bytes, 0, Math.min(bytes.length, 512), ISO_8859_1);
    Charset charset = marked(head);
    if (charset == null) {
      Matcher declared = DECLARED.matcher(head);
      String name = declared.lookingAt() ? declared.group(1).strip() : "UTF-8";
      try {
        charset = Charset.forName(name);
      } catch (IllegalArgumentException unknown) {
        mistakes.add(1, "The encoding \"" + name + "\" is unknown.");
        return null;
      }
      // A declaration that reads as ASCII cannot be in a wide encoding, whatever it says.
      charset = charset.name().startsWith("UTF-") ? UTF_8 : charset;
    }
    CharsetDecoder decoder = charset.newDecoder();
    CharBuffer text = CharBuffer.allocate((int) (bytes.length * decoder.maxCharsPerByte()) + 1);
    boolean failed =
        decoder.decode(ByteBuffer.wrap(bytes), text, true).isError()
            || decoder.flush(text).isError();
    String decoded = text.flip().toString();
    if (failed) {
      mistakes.add(
          1 + lineBreaks(decoded),
          "This is not "
              + charset.name()
              + ". Save the file as UTF-8, or declare its encoding, as in <?xml version=\"1.0\" encoding=\"windows-1252\"?>.");
      return null;
    }
    return decoded;
  }

  static int lineBreaks(String text) {
    return (int) (text + ".").lines().count() - 1;
  }

  /** Returns the encoding that a byte-order mark, or the zeros of a wide first character, show. */
  private static @Nullable Charset marked(String head) {
    if (head.startsWith("\357\273\277")) {
      return UTF_8;
    } else if (head.startsWith("\0\0")) {
      return Charset.forName("UTF-32BE");
    } else if (head.startsWith("\0\0", 2)) {
      return Charset.forName("UTF-32LE");
    } else if (head.startsWith("\376\377") || head.startsWith("\0")) {
      return UTF_16BE;
    }
    return head.startsWith("\377\376") || head.startsWith("\0", 1) ? UTF_16LE : null;
  }
}
