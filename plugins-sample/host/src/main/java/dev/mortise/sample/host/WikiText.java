package dev.mortise.sample.host;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads wiki text as editors save it: UTF-8 or UTF-16, with any line ends. */
final class WikiText {
  private static final int MAX_BYTES = 1 << 20;

  private WikiText() {}

  static String read(Path file) throws UserError {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in, file.toString());
    } catch (NoSuchFileException e) {
      throw new UserError("There is no file " + file + ".");
    } catch (AccessDeniedException e) {
      throw new UserError("Cannot read " + file + ": permission denied.");
    } catch (IOException e) {
      throw new UserError("Cannot read " + file + ": " + e.getMessage() + ".");
    }
  }

  static String read(InputStream in, String name) throws IOException, UserError {
    byte[] bytes = in.readNBytes(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw new UserError(name + " is over the limit of 1 MiB.");
    }
    Charset charset = charsetOf(bytes);
    CharBuffer chars = CharBuffer.allocate(bytes.length);
    boolean malformed = charset.newDecoder().decode(ByteBuffer.wrap(bytes), chars, true).isError();
    String text = chars.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
    if (malformed) {
      long line = 1 + text.chars().filter(c -> c == '\n').count();
      throw new UserError(name + " is not " + charset + " in line " + line + "; save it as UTF-8.");
    }
    if (text.indexOf(0) >= 0) {
      throw new UserError(name + " is neither UTF-8 nor UTF-16 text; save it as UTF-8.");
    }
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  private static Charset charsetOf(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
    if (mark == 0xFEFF || mark == 0xFFFE) {
      return StandardCharsets.UTF_16;
    }
    // Without a mark, UTF-16 shows by the zero byte in each space, line end and Latin letter.
    int[] zeros = new int[2];
    for (int i = 0; i < bytes.length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) <= bytes.length / 20) {
      return StandardCharsets.UTF_8;
    }
    return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }
}
