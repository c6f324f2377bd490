package dev.mortise.internal.classloading;

import dev.mortise.internal.archive.Jar;
import dev.mortise.internal.model.TypeRef;
import java.net.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Extends the sharing of a package to the rest of its library: what lies in one jar with it on both
 * sides. Where both jars hold several libraries, the names of the packages tell them apart.
 */
public final class SharedLibraries {
  /** A version may lack a package's first classes, but hardly this many. */
  private static final int MOST_PROBES = 16;

  private static final Set<String> DOMAINS =
      Set.of("com", "org", "net", "edu", "gov", "dev", "info");

  /** The packages below a root, which lie in a jar of the plug-in and at a place of their owner. */
  private record Library(Jar jar, String root, ClassLoader owner, String place) {
    boolean isSameAs(Library other) {
      return jar == other.jar
          && root.equals(other.root)
          && owner == other.owner
          && place.equals(other.place);
    }
  }

  private final PluginClassLoader plugin;
  private final Declared declared;
  private final Map<String, List<String>> unexamined = new HashMap<>();
  private final List<Library> libraries = new ArrayList<>();
  private final Map<String, ClassLoader> joined = new ConcurrentHashMap<>();

  SharedLibraries(PluginClassLoader plugin, Declared declared, Set<String> classes) {
    this.plugin = plugin;
    this.declared = declared;
    for (String name : classes) {
      List<String> samples =
          unexamined.computeIfAbsent(TypeRef.packageOf(name), unused -> new ArrayList<>());
      if (samples.size() < MOST_PROBES) {
        samples.add(name);
      }
    }
  }

  /** Finds the libraries of the packages that are shared by now. */
  void update(Map<String, ClassLoader> owners) {
    for (String packageName : List.copyOf(unexamined.keySet())) {
      ClassLoader owner = owners.get(packageName);
      owner =
          owner == null && plugin.sharing.isAlwaysShared(packageName) ? plugin.host.loader : owner;
      if (owner != null && !(owner == plugin.host.loader && plugin.host.isolates(packageName))) {
        addLibraryOf(Objects.requireNonNull(unexamined.remove(packageName)), owner);
      }
    }
  }

  private void addLibraryOf(List<String> samples, ClassLoader owner) {
    for (String name : samples) {
      String place = placeOf(name, owner);
      Jar jar = plugin.archive.jarWith(TypeRef.entryOf(name));
      if (place != null && jar != null) {
        String packageName = TypeRef.packageOf(name);
        boolean whole = isLibrary(jar) || isLibrary(place, owner);
        Library library = new Library(jar, whole ? "" : rootOf(packageName) + ".", owner, place);
        if ((whole || !declared.contractPackages.contains(packageName))
            && libraries.stream().noneMatch(library::isSameAs)) {
          libraries.add(library);
        }
        return;
      }
    }
  }

  private boolean isLibrary(Jar jar) {
    return !jar.library.isEmpty()
        && declared.parts.stream().allMatch(part -> !jar.has(TypeRef.entryOf(part.type.name)));
  }

  /** An application's own jar, which may be shaded, has its contracts or Mortise in it. */
  private boolean isLibrary(String place, ClassLoader owner) {
    return place.endsWith(".jar!/")
        && !(owner instanceof PluginClassLoader dependency
            && place.contains(dependency.archive.root().file.getName()))
        && !place.equals(placeOf(SharedLibraries.class.getName(), owner))
        && declared.contracts.stream()
            .noneMatch(contract -> place.equals(placeOf(contract, owner)));
  }

  /** Returns the package that a library's others lie below, such as {@code com.google.common}. */
  public static String rootOf(String packageName) {
    List<String> names = List.of(packageName.split("\\.", -1));
    String first = names.get(0);
    int length = first.length() == 2 || DOMAINS.contains(first) ? 3 : 1;
    length +=
        first.equals("javax")
                || first.equals("jakarta")
                || packageName.startsWith("org.apache.commons.")
            ? 1
            : 0;
    return String.join(".", names.subList(0, Math.min(length, names.size())));
  }

  /** Returns the jar or folder in which a loader has a class, or null. */
  private static @Nullable String placeOf(String className, ClassLoader loader) {
    URL url = loader.getResource(TypeRef.entryOf(className));
    if (url == null) {
      return null;
    }
    String place = url.toString();
    int end = place.length();
    for (int i = className.split("\\.", -1).length; i > 0 && end > 0; i--) {
      end = place.lastIndexOf('/', end - 1);
    }
    return place.substring(0, end + 1).replaceFirst("META-INF/versions/\\d+/$", "");
  }

  /** Returns the loader that a class's library comes from, or null if it is not shared. */
  @Nullable ClassLoader ownerOf(String className) {
    String packageName = TypeRef.packageOf(className);
    ClassLoader owner = joined.get(packageName);
    for (int i = 0; owner == null && i < libraries.size(); i++) {
      Library library = libraries.get(i);
      if (className.startsWith(library.root)
          && !declared.partPackages.contains(packageName)
          && library.jar.has(TypeRef.entryOf(className))
          && library.place.equals(placeOf(className, library.owner))) {
        owner = library.owner;
        joined.put(packageName, owner);
      }
    }
    return owner;
  }
}
