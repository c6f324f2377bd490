package dev.mortise.internal.archive;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The libraries that several plug-ins of one scan bundle. Each is surveyed once. */
public final class CommonLibraries {
  private static final class Library {
    private @Nullable ClassLinks links;

    synchronized ClassLinks linksOf(Jar copy) throws IOException {
      links = links != null ? links : Survey.of(List.of(copy), true);
      return links;
    }
  }

  private final Map<Long, Library> byDigest = new HashMap<>();

  public CommonLibraries(List<PluginArchive> archives) {
    Set<Long> seen = new HashSet<>();
    for (PluginArchive archive : archives) {
      for (Jar jar : archive.jars) {
        if (!jar.library.isEmpty() && !seen.add(jar.digest)) {
          byDigest.put(jar.digest, new Library());
        }
      }
    }
  }

  ClassLinks survey(List<Jar> jars) throws IOException {
    List<Jar> own = new ArrayList<>();
    ClassLinks links = new ClassLinks();
    for (Jar jar : jars) {
      Library common = jar.library.isEmpty() ? null : byDigest.get(jar.digest);
      if (common == null) {
        own.add(jar);
      } else {
        links.addAll(common.linksOf(jar));
      }
    }
    ClassLinks all = Survey.of(own, true);
    all.addAll(links);
    return all;
  }
}
