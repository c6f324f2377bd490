package dev.mortise.internal.archive;

import dev.mortise.internal.index.ClassHeader;
import dev.mortise.internal.index.Fingerprint;
import dev.mortise.internal.index.PartIndex;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where a plug-in's classes, libraries and native code lie in its file. */
public final class Layout {
  private static final List<String> CLASS_FOLDERS =
      List.of("classes/", "BOOT-INF/classes/", "WEB-INF/classes/");
  private static final List<String> LIBRARY_FOLDERS =
      List.of("lib/", "libs/", "BOOT-INF/lib/", "WEB-INF/lib/");
  private static final List<String> OWN_TOP_FOLDERS =
      List.of("classes/", "lib/", "libs/", "boot-inf/", "web-inf/", "meta-inf/");

  private Layout() {}

  public static boolean isLibrary(String name) {
    return Fingerprint.isJar(name) && isBesideLibraries(name);
  }

  /** Returns whether an entry is at the top, or at any depth in a folder for libraries. */
  static boolean isBesideLibraries(String name) {
    boolean placed = name.indexOf('/') < 0;
    for (String folder : LIBRARY_FOLDERS) {
      placed |= name.regionMatches(true, 0, folder, 0, folder.length());
    }
    // macOS packs a file's attributes beside it, under its name with a prefix.
    return placed && !name.startsWith("._", name.lastIndexOf('/') + 1);
  }

  /** Returns whether a library lies directly in its folder. Such ones are searched first. */
  static boolean isPlainlyPlaced(String library) {
    String folder = library.substring(0, library.lastIndexOf('/') + 1);
    return library.endsWith(".jar") && (folder.isEmpty() || LIBRARY_FOLDERS.contains(folder));
  }

  static @Nullable String classFolderOf(String name) {
    char first = name.isEmpty() ? ' ' : name.charAt(0);
    for (int i = 0;
        (first == 'c' || first == 'B' || first == 'W') && i < CLASS_FOLDERS.size();
        i++) {
      if (name.startsWith(CLASS_FOLDERS.get(i))) {
        return CLASS_FOLDERS.get(i);
      }
    }
    return null;
  }

  /** Returns the name of the class that an entry holds by its path, or null. */
  static @Nullable String classNameOf(String name) {
    int end = name.length() - ".class".length();
    return name.endsWith(".class")
            && name.indexOf('.') == end
            && !name.endsWith("-info.class")
            && !name.startsWith("META-INF/")
            && classFolderOf(name) == null
        ? name.substring(0, end).replace('/', '.')
        : null;
  }

  /** Returns the one folder that a whole plug-in was zipped in, with its slash; or else "". */
  static String topFolderOf(Jar jar) throws IOException {
    // A manifest rules most jars out, before the names of their classes are made.
    if (commonFolderOf(jar.otherNames) == null) {
      return "";
    }
    List<String> names = jar.names();
    String top = commonFolderOf(names);
    return top != null
            && !OWN_TOP_FOLDERS.contains(top.toLowerCase(Locale.ROOT))
            && holdsPlugin(jar, names, top)
        ? top
        : "";
  }

  /** Returns null if some names lie in different top folders, or in META-INF. */
  private static @Nullable String commonFolderOf(List<String> names) {
    String top = "";
    for (String name : names) {
      if (!name.startsWith("__MACOSX/")
          && !name.equals(".DS_Store")
          && !name.equals(PartIndex.PATH)) {
        top = top.isEmpty() ? name.substring(0, name.indexOf('/') + 1) : top;
        if (top.isEmpty() || top.equals("META-INF/") || !name.startsWith(top)) {
          return null;
        }
      }
    }
    return top;
  }

  /** Tells such a folder from the first name of a package. */
  private static boolean holdsPlugin(Jar jar, List<String> names, String top) throws IOException {
    boolean marked = false;
    for (String name : names) {
      String inner = name.startsWith(top) ? name.substring(top.length()) : "";
      String classFolder = classFolderOf(inner);
      String className =
          classNameOf(classFolder == null ? inner : inner.substring(classFolder.length()));
      if (className != null) {
        return ClassHeader.typesUsedBy(className, Objects.requireNonNull(jar.read(name))) != null;
      }
      marked |= isLibrary(inner) || inner.equals("plugin.properties") || inner.equals(Jar.MANIFEST);
    }
    return marked;
  }
}
