package dev.mortise.internal.archive;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;

/** Reads the names of files, whatever the locale. */
public final class FileNames {
  private FileNames() {}

  /**
   * Returns a file's name. Where the locale cannot decode it, different names would read the same,
   * so it is decoded from its bytes, which only its URI gives away.
   */
  public static String of(Path file) {
    String name = String.valueOf(file.getFileName());
    if (name.indexOf(0xfffd) < 0 && name.indexOf('?') < 0) {
      return name;
    }
    String uri = file.toUri().toASCIIString();
    int end = uri.length() - (uri.endsWith("/") ? 1 : 0);
    String escaped = uri.substring(uri.lastIndexOf('/', end - 1) + 1, end).replace("+", "%2B");
    return DescriptorText.decode(
        URLDecoder.decode(escaped, StandardCharsets.ISO_8859_1)
            .getBytes(StandardCharsets.ISO_8859_1));
  }

  /** Returns whether a file is named like one that Maven or Gradle leaves beside the main jar. */
  public static boolean isByProduct(Path file) {
    String name = of(file);
    return name.startsWith("original-")
        || name.endsWith("-sources.jar")
        || name.endsWith("-javadoc.jar")
        || name.endsWith("-tests.jar")
        || name.endsWith("-plain.jar");
  }

  /** Returns whether a name is that of a jar or zip. */
  public static boolean isArchive(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return lower.endsWith(".jar") || lower.endsWith(".zip");
  }
}
