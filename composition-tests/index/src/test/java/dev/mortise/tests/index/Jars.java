package dev.mortise.tests.index;

import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.index.IndexFile;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.scanning.PluginIndexer;
import dev.mortise.plugin.DirectoryCatalog;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipFile;

/** The steps that these tests share. */
final class Jars {
  private Jars() {}

  static byte[] resource(String name) throws IOException {
    try (InputStream in = Jars.class.getResourceAsStream("/" + name)) {
      return in.readAllBytes();
    }
  }

  static String text(String resource) throws IOException {
    return new String(resource(resource), StandardCharsets.UTF_8);
  }

  static URLClassLoader loaderOf(Path... entries) throws IOException {
    URL[] urls = new URL[entries.length];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = entries[i].toUri().toURL();
    }
    return new URLClassLoader(urls, Jars.class.getClassLoader());
  }

  /** Writes the index into a jar or class folder, as the tools do. */
  static Path indexed(Path source, Path... host) throws IOException {
    try (URLClassLoader loader = loaderOf(host)) {
      IndexFile.store(PluginIndexer.index(source, loader), source);
    }
    return source;
  }

  static byte[] indexOf(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.getInputStream(zip.getEntry(PartIndex.PATH)).readAllBytes();
    }
  }

  /** What a host found in the folder of a plug-in, and whether it had to scan for that. */
  record Start(List<PartDefinition> parts, boolean scanned) {
    List<String> names() {
      return parts.stream().map(PartDefinition::name).toList();
    }
  }

  /** Starts with an empty cache, in which a scan leaves its result. */
  static Start start(Path plugin, Path... host) throws IOException {
    Path cache = Files.createTempDirectory(plugin.getParent().getParent(), "cache").resolve("new");
    return new Start(partsWithCache(plugin, cache, host), Files.exists(cache));
  }

  static List<PartDefinition> partsWithCache(Path plugin, Path cache, Path... host)
      throws IOException {
    try (URLClassLoader loader = loaderOf(host);
        DirectoryCatalog catalog =
            DirectoryCatalog.builder(plugin.getParent())
                .hostLoader(loader)
                .cacheFolder(cache)
                .build()) {
      return catalog.parts();
    }
  }
}
