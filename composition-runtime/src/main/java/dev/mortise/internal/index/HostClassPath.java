package dev.mortise.internal.index;

import dev.mortise.internal.model.TypeRef;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the host when a tool reads plug-ins. It sees the JDK, a class path and what every
 * host has, and none of the tool's own libraries.
 */
public final class HostClassPath {
  private HostClassPath() {}

  /** Returns a loader of the jars and class folders, which the caller closes. */
  public static URLClassLoader open(List<Path> entries) throws IOException {
    URL[] urls = new URL[entries.size()];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = entries.get(i).toUri().toURL();
    }
    return new Loader(urls);
  }

  private static final class Loader extends URLClassLoader {
    private static final ClassLoader TOOL = HostClassPath.class.getClassLoader();

    Loader(URL[] urls) {
      super("host", urls, getPlatformClassLoader());
    }

    /** The tool's copy of the API comes first, so that its annotations are the ones looked for. */
    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      String entry = TypeRef.entryOf(name);
      boolean fromTool =
          isInEveryHost(entry)
              && TOOL.getResource(entry) != null
              && (isApi(entry) || super.findResource(entry) == null);
      return fromTool ? TOOL.loadClass(name) : super.findClass(name);
    }

    @Override
    public @Nullable URL findResource(String name) {
      URL own = super.findResource(name);
      return own == null && isInEveryHost(name) ? TOOL.getResource(name) : own;
    }

    private static boolean isApi(String entry) {
      return entry.startsWith("jakarta/inject/")
          || entry.substring(0, entry.lastIndexOf('/') + 1).equals("dev/mortise/");
    }

    private static boolean isInEveryHost(String entry) {
      return entry.endsWith(".class")
          && (isApi(entry) || entry.startsWith("dev/mortise/") || entry.startsWith("org/slf4j/"));
    }
  }
}
