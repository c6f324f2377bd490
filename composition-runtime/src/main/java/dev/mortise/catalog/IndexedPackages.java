package dev.mortise.catalog;

import dev.mortise.internal.index.ExternalClasses;
import dev.mortise.internal.index.Fingerprint;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.model.ClassWarning;
import dev.mortise.internal.model.Part;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Reads the parts of some packages from the indexes of the jars and folders that hold them. */
final class IndexedPackages {
  private IndexedPackages() {}

  /** Returns the parts, or null unless every place that holds the packages has a valid index. */
  static @Nullable List<Part> read(
      List<String> packages, ClassLoader loader, List<Problem> problems) {
    try {
      Set<File> roots = roots(packages, loader);
      if (roots == null) {
        return null;
      }
      ExternalClasses externals = new ExternalClasses(loader);
      Map<String, Part> parts = new LinkedHashMap<>();
      for (File root : roots) {
        PartIndex index = root.isDirectory() ? ofFolder(root, loader) : ofJar(root, loader);
        if (index == null || !externals.areAsIn(index)) {
          return null;
        }
        for (ClassWarning warning : index.warnings()) {
          if (!warning.onlyInPlugins() && Packages.contain(packages, warning.className())) {
            problems.add(warning.toProblem(Origin.of(root.getName())));
          }
        }
        for (Part part : index.parts()) {
          if (Packages.contain(packages, part.name)) {
            parts.putIfAbsent(part.name, part);
          }
        }
      }
      return new ArrayList<>(parts.values());
    } catch (IOException | URISyntaxException | IllegalArgumentException unreadable) {
      return null;
    }
  }

  private static @Nullable Set<File> roots(List<String> packages, ClassLoader loader)
      throws IOException, URISyntaxException {
    Set<File> roots = new LinkedHashSet<>();
    for (String name : packages) {
      String path = name.replace('.', '/');
      Enumeration<URL> places = loader.getResources(path);
      if (name.isEmpty() || !places.hasMoreElements()) {
        return null;
      }
      while (places.hasMoreElements()) {
        String url = places.nextElement().toString();
        int separator = url.indexOf("!/");
        if (url.startsWith("file:")) {
          String folder = new File(new URI(url)).getPath();
          roots.add(new File(folder.substring(0, folder.length() - path.length())));
        } else if (url.startsWith("jar:file:") && url.startsWith(path, separator + 2)) {
          roots.add(new File(new URI(url.substring("jar:".length(), separator))));
        } else {
          return null;
        }
      }
    }
    return roots;
  }

  private static @Nullable PartIndex ofFolder(File folder, ClassLoader loader) throws IOException {
    File file = new File(folder, PartIndex.PATH);
    if (!file.isFile()) {
      return null;
    }
    try (InputStream in = new FileInputStream(file)) {
      return PartIndex.read(
          in.readNBytes(PartIndex.MOST_BYTES),
          Fingerprint.ofFolder(folder),
          loader,
          Origin.of(folder.getName()));
    }
  }

  private static @Nullable PartIndex ofJar(File file, ClassLoader loader) throws IOException {
    try (ZipFile jar = new ZipFile(file)) {
      ZipEntry entry = jar.getEntry(PartIndex.PATH);
      if (entry == null) {
        return null;
      }
      try (InputStream in = jar.getInputStream(entry)) {
        return PartIndex.read(
            in.readNBytes(PartIndex.MOST_BYTES),
            Fingerprint.of(jar),
            loader,
            Origin.of(file.getName()));
      }
    }
  }
}
