package dev.mortise.internal.discovery;

import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.report.Origin;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.security.CodeSource;

/** Names the place that a class comes from. */
public final class Origins {
  private Origins() {}

  public static Origin of(Class<?> type) {
    if (type.getClassLoader() instanceof IsolatedLoader plugin) {
      return plugin.origin();
    }
    CodeSource source = type.getProtectionDomain().getCodeSource();
    return source == null || source.getLocation() == null
        ? Origin.of("the host")
        : ofLocation(source.getLocation().toString());
  }

  /** Returns the last segment of a URL, which is the name of a jar or a class folder. */
  public static Origin ofLocation(String url) {
    int end = url.length();
    while (end > 0 && (url.charAt(end - 1) == '/' || url.charAt(end - 1) == '!')) {
      end--;
    }
    return Origin.of(decoded(url.substring(url.lastIndexOf('/', end - 1) + 1, end)));
  }

  private static String decoded(String segment) {
    try {
      return segment.indexOf('%') < 0
          ? segment
          : URLDecoder.decode(segment.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException neverEncoded) {
      return segment;
    }
  }
}
