package dev.mortise.internal.archive;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.ZipEntry;

/** Reads the files in which jars list their providers of a service. */
public final class ServiceFiles {
  public static final String FOLDER = "META-INF/services/";
  private static final long HEAP_PER_PROVIDER = 2_000;

  private ServiceFiles() {}

  public static Set<String> providersOf(String service, PluginArchive archive) throws IOException {
    Set<String> names = new LinkedHashSet<>();
    for (Jar jar : archive.jars) {
      ZipEntry entry = jar.find(FOLDER + service);
      if (entry != null) {
        names.addAll(providersIn(jar.readText(entry)));
        Limits.checkHeap(names.size() * HEAP_PER_PROVIDER, "its providers of " + service);
      }
    }
    return names;
  }

  public static List<String> providersIn(byte[] file) {
    List<String> names = new ArrayList<>();
    for (String line : DescriptorText.lines(DescriptorText.decode(file))) {
      String name =
          DescriptorText.trim(line.contains("#") ? line.substring(0, line.indexOf('#')) : line);
      if (!name.isEmpty()) {
        names.add(name);
      }
    }
    return names;
  }
}
