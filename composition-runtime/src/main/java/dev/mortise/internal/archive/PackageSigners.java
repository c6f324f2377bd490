package dev.mortise.internal.archive;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.CodeSigner;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/** Finds who has signed the classes of a package. */
public final class PackageSigners {
  private PackageSigners() {}

  /**
   * Returns the signers if they hold for all of the package's classes, as the JVM demands; or else
   * null, so that a shaded jar with a left-over signature loads as an unsigned one.
   */
  public static CodeSigner @Nullable [] of(String packageName, Jar jar, PluginArchive archive) {
    String folder = packageName.isEmpty() ? "" : packageName.replace('.', '/') + "/";
    for (Jar other : archive.jars) {
      if (other != jar && !classesIn(folder, other).isEmpty()) {
        return null;
      }
    }
    Set<List<CodeSigner>> signers = new HashSet<>();
    try {
      JarFile verifying = jar.verifying();
      for (String name : classesIn(folder, jar)) {
        ZipEntry found = jar.find(name);
        JarEntry entry = found == null ? null : verifying.getJarEntry(found.getName());
        if (entry != null) {
          try (InputStream in = verifying.getInputStream(entry)) {
            in.transferTo(OutputStream.nullOutputStream());
          }
          signers.add(entry.getCodeSigners() == null ? List.of() : List.of(entry.getCodeSigners()));
        }
      }
    } catch (SecurityException | IOException doesNotHold) {
      return null;
    }
    return signers.size() == 1 && !signers.contains(List.of())
        ? signers.iterator().next().toArray(new CodeSigner[0])
        : null;
  }

  private static List<String> classesIn(String folder, Jar jar) {
    return jar.visibleNames().stream()
        .filter(
            name ->
                name.startsWith(folder)
                    && name.indexOf('/', folder.length()) < 0
                    && name.endsWith(".class"))
        .toList();
  }
}
