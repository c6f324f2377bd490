package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.Jar;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.index.ClassHeader;
import dev.mortise.internal.model.TypeRef;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.zip.ZipEntry;

/**
 * Finds the classes of a plug-in that a scan can pass over, which is most of any library. A class
 * can be a part only through an annotation: its own, a supertype's, or one outside the plug-in.
 */
final class SkippableClasses {
  private SkippableClasses() {}

  /** Reads every class, and so checks its CRC as {@link PluginArchive#verify} would. */
  static Set<String> of(PluginArchive archive, Set<String> classes) throws IOException {
    Map<String, ClassHeader> headers = new HashMap<>();
    Map<Jar, Set<String>> checked = new HashMap<>();
    for (Jar jar : archive.jars) {
      checked.put(jar, new HashSet<>());
    }
    for (String name : classes) {
      String entryName = TypeRef.entryOf(name);
      for (Jar jar : archive.jars) {
        ZipEntry entry = jar.find(entryName);
        if (entry != null) {
          ClassHeader header = ClassHeader.of(name, jar.read(entry));
          if (header != null) {
            headers.put(name, header);
          }
          Objects.requireNonNull(checked.get(jar)).add(entry.getName());
          break;
        }
      }
    }
    archive.verifyExcept(checked);
    return find(classes, headers);
  }

  private static Set<String> find(Set<String> classes, Map<String, ClassHeader> headers) {
    Set<String> skippable = new HashSet<>();
    for (Map.Entry<String, ClassHeader> each : headers.entrySet()) {
      if (!each.getValue().annotated) {
        skippable.add(each.getKey());
      }
    }
    // Whatever extends a possible part, or a class from outside, is a possible part.
    for (int before = -1; before != skippable.size(); ) {
      before = skippable.size();
      for (Map.Entry<String, ClassHeader> each : headers.entrySet()) {
        if (!skippable.containsAll(each.getValue().supertypes)) {
          skippable.remove(each.getKey());
        }
      }
    }
    // The supertypes of possible parts are read too.
    List<String> read = new ArrayList<>(classes);
    read.removeAll(skippable);
    for (int i = 0; i < read.size(); i++) {
      ClassHeader header = headers.get(read.get(i));
      for (String supertype : header == null ? List.<String>of() : header.supertypes) {
        if (skippable.remove(supertype)) {
          read.add(supertype);
        }
      }
    }
    return skippable;
  }
}
