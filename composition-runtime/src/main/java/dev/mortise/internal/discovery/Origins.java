package dev.mortise.internal.discovery;

import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.report.Origin;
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
    return Origin.of(url.substring(url.lastIndexOf('/', end - 1) + 1, end).replace("%20", " "));
  }
}
