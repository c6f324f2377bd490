package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.Jar;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.classloading.SharedLibraries;
import dev.mortise.internal.model.TypeRef;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Tells the classes that a plug-in's author wrote from those of its libraries. In a shaded jar that
 * is a guess: they lie under the same root package as its parts, and not where libraries are moved
 * to.
 */
final class OwnCode {
  private static final Set<String> RELOCATED =
      Set.of(
          "shade",
          "shaded",
          "shadow",
          "shadowed",
          "relocated",
          "repackaged",
          "vendor",
          "vendored",
          "thirdparty",
          "third_party",
          "deps",
          "lib",
          "libs",
          "jarjar");

  /** What code names if it starts a container of its own, for which other annotations are right. */
  private static final List<String> OTHER_CONTAINERS =
      List.of(
          "ConfigApplicationContext",
          "XmlApplicationContext",
          "GenericApplicationContext",
          "org/springframework/boot/",
          "com/google/inject/Guice",
          "dagger/internal/",
          "io/avaje/inject/",
          "org/pf4j/DefaultPluginManager");

  private final PluginArchive archive;
  private final Set<Jar> jars = new HashSet<>();
  private final Set<String> roots = new HashSet<>();
  private final Set<String> packages = new HashSet<>();

  /** Takes the classes that are, or may be, the plug-in's parts. */
  OwnCode(PluginArchive archive, Collection<String> parts) {
    this.archive = archive;
    addRoots(parts, false);
    if (roots.isEmpty()) {
      addRootOfPlainJar();
    }
    if (roots.isEmpty()) {
      addRoots(parts, true);
    }
  }

  private void addRoots(Collection<String> classNames, boolean inLibraries) {
    for (String name : classNames) {
      Jar jar = archive.jarWith(TypeRef.entryOf(name));
      if (jar != null && (inLibraries || jar.library.isEmpty())) {
        jars.add(jar);
        if (packages.add(TypeRef.packageOf(name))) {
          roots.add(rootOf(name));
        }
      }
    }
  }

  /** With no parts to go by, the classes outside libraries are own if they have a single root. */
  private void addRootOfPlainJar() {
    addRoots(archive.classNames(), false);
    packages.clear();
    if (roots.size() > 1) {
      roots.clear();
      jars.clear();
    }
  }

  /**
   * Returns {@code com.acme} for {@code com.acme.shop.Cart}, and {@code shop} for {@code
   * shop.model.Cart}.
   */
  private static String rootOf(String className) {
    String library = SharedLibraries.rootOf(TypeRef.packageOf(className));
    int first = library.indexOf('.');
    int last = library.lastIndexOf('.');
    String owner = last > first ? library.substring(0, last) : library;
    return Set.of("io.github", "com.github", "org.apache", "com.google", "org.eclipse")
            .contains(owner)
        ? library
        : owner;
  }

  boolean contains(String className) {
    if (!jars.contains(archive.jarWith(TypeRef.entryOf(className)))
        || !roots.contains(rootOf(className))) {
      return false;
    }
    for (String name = TypeRef.packageOf(className);
        !name.isEmpty() && !packages.contains(name);
        name = TypeRef.packageOf(name)) {
      if (RELOCATED.contains(name.substring(name.lastIndexOf('.') + 1))) {
        return false;
      }
    }
    return true;
  }

  List<String> classNames() {
    return archive.classNames().stream().filter(this::contains).sorted().toList();
  }

  boolean startsAnotherContainer() throws IOException {
    for (String name : classNames()) {
      String text =
          new String(
              Objects.requireNonNull(archive.read(TypeRef.entryOf(name))),
              StandardCharsets.ISO_8859_1);
      if (OTHER_CONTAINERS.stream().anyMatch(text::contains)) {
        return true;
      }
    }
    return false;
  }
}
