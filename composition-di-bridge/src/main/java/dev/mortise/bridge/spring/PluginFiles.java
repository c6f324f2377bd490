package dev.mortise.bridge.spring;

import dev.mortise.CompositionException;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/**
 * Finds a plug-in's own files for a scan. Spring's search would add the host's classes of the same
 * package, and miss all in a jar that has no entries for its folders.
 */
final class PluginFiles extends PathMatchingResourcePatternResolver {
  private final @Nullable URLClassLoader plugin;
  private @Nullable Set<String> names;

  PluginFiles(ClassLoader loader, boolean ofPlugin) {
    super(loader);
    plugin = ofPlugin && loader instanceof URLClassLoader own ? own : null;
  }

  boolean has(String name) {
    return plugin != null && plugin.findResource(name) != null;
  }

  /** Returns the files of the plug-in and its libraries whose names start with a prefix. */
  synchronized List<String> namesIn(String prefix) {
    if (names == null) {
      names = new TreeSet<>();
      for (URL jar : plugin == null ? new URL[0] : plugin.getURLs()) {
        try (ZipFile zip = new ZipFile(new File(jar.toURI()))) {
          zip.stream()
              .filter(entry -> !entry.isDirectory())
              .map(ZipEntry::getName)
              .forEach(names::add);
        } catch (IOException | URISyntaxException e) {
          throw new CompositionException("Its files cannot be listed: " + e, e);
        }
      }
    }
    return names.stream().filter(name -> name.startsWith(prefix)).toList();
  }

  @Override
  public Resource[] getResources(String location) throws IOException {
    String pattern = location.replaceFirst("^classpath\\*?:/?", "");
    if (plugin == null || pattern.equals(location) || !getPathMatcher().isPattern(pattern)) {
      return super.getResources(location);
    }
    return namesIn(pattern.split("[*?{]", 2)[0]).stream()
        .filter(name -> getPathMatcher().match(pattern, name))
        .map(name -> new ClassPathResource(name, plugin))
        .toArray(Resource[]::new);
  }
}
