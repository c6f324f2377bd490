package dev.mortise.internal.loading;

import dev.mortise.internal.index.ClassHeader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/**
 * Finds the classes of a plug-in that a scan can pass over, which is most of any library. A class
 * can be a part only through an annotation: its own, a supertype's, or one outside the plug-in.
 */
final class Bystanders {
  private final Map<String, ClassHeader> unannotated = new HashMap<>();
  private final Map<String, List<String>> supertypes = new HashMap<>();

  private Bystanders() {}

  /** Reads every class, and so checks its CRC as {@link PluginArchive#verify} would. */
  static Set<String> of(PluginArchive archive, Set<String> classes) throws IOException {
    Bystanders bystanders = new Bystanders();
    Map<Jar, Set<String>> checked = new HashMap<>();
    for (Jar jar : archive.jars) {
      checked.put(jar, new HashSet<>());
    }
    for (String name : classes) {
      String entryName = PluginClassLoader.entryOf(name);
      for (Jar jar : archive.jars) {
        ZipEntry entry = jar.find(entryName);
        if (entry != null) {
          bystanders.add(name, ClassHeader.of(name, jar.read(entry)));
          Objects.requireNonNull(checked.get(jar)).add(entry.getName());
          break;
        }
      }
    }
    archive.verifyExcept(checked);
    return bystanders.find(classes);
  }

  private void add(String name, @Nullable ClassHeader header) {
    if (header != null) {
      supertypes.put(name, header.supertypes);
      if (!header.annotated) {
        unannotated.put(name, header);
      }
    }
  }

  private Set<String> find(Set<String> classes) {
    Set<String> bystanders = new HashSet<>(unannotated.keySet());
    // Whatever extends a possible part, or a class from outside, is a possible part.
    for (int before = -1; before != bystanders.size(); ) {
      before = bystanders.size();
      for (Map.Entry<String, ClassHeader> each : unannotated.entrySet()) {
        if (!bystanders.containsAll(each.getValue().supertypes)) {
          bystanders.remove(each.getKey());
        }
      }
    }
    // The supertypes of possible parts are read too.
    List<String> read = new ArrayList<>(classes);
    read.removeAll(bystanders);
    for (int i = 0; i < read.size(); i++) {
      for (String supertype : supertypes.getOrDefault(read.get(i), List.of())) {
        if (bystanders.remove(supertype)) {
          read.add(supertype);
        }
      }
    }
    return bystanders;
  }
}
