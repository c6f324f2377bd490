package dev.mortise.testkit;

import java.io.IOException;
import java.net.URL;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The test's class path without the classes of the plug-ins under test. A real host does not have
 * those; if this one did, a plug-in could share them, and its own loader would define nothing.
 */
final class HidingLoader extends ClassLoader {
  private final Set<String> hidden = ConcurrentHashMap.newKeySet();
  private final Set<String> kept = ConcurrentHashMap.newKeySet();

  HidingLoader(ClassLoader tests) {
    super("test host", tests);
  }

  /** Hides the classes among a jar's entries. */
  void hide(Collection<String> entryNames) {
    for (String name : entryNames) {
      if (name.endsWith(".class")) {
        hidden.add(name.replaceFirst("^((BOOT|WEB)-INF/)?classes/", ""));
      }
    }
  }

  void keep(Class<?> type) {
    kept.add(entryOf(type.getName()));
  }

  private boolean hides(String entryName) {
    return hidden.contains(entryName)
        && !kept.contains(entryName)
        && !entryName.matches("(dev/mortise/[^/]+|jakarta/inject/.+|org/slf4j/.+)");
  }

  private static String entryOf(String className) {
    return className.replace('.', '/') + ".class";
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (hides(entryOf(name))) {
      throw new ClassNotFoundException(name);
    }
    return super.loadClass(name, resolve);
  }

  @Override
  public @Nullable URL getResource(String name) {
    return hides(name) ? null : super.getResource(name);
  }

  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    return hides(name) ? Collections.emptyEnumeration() : super.getResources(name);
  }
}
