package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.Jar;
import dev.mortise.internal.archive.Limits;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.index.ClassHeader;
import dev.mortise.internal.index.ExternalClasses;
import dev.mortise.internal.model.TypeRef;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/**
 * Picks the classes of a plug-in that a scan must read, which leaves out nearly all of any library.
 * A class can be a part only if its annotations and supertypes lead to an annotation of Mortise's.
 */
final class ScanSelection {
  /** What a scanned class takes of the heap, as ClassGraph's model and as a part. */
  private static final int HEAP_PER_CLASS = 4_000;

  private static final int HEAP_PER_BYTE = 12;
  private static final int HEAP_PER_HEADER = 600;
  private static final int HEAP_PER_NAME = 200;
  private static final int HEAP_PER_LINK = 8;

  /** All classes of the plug-in. */
  final Set<String> own;

  /** Those of them that may be parts, or are damaged. */
  final Set<String> candidates = new TreeSet<>();

  /** What the scan must read, each with the archive that holds it. */
  final Map<String, PluginArchive> selected = new LinkedHashMap<>();

  /** The classes outside the plug-in on which the choice depends. */
  final Set<String> externals = new HashSet<>();

  /** An estimate of the heap that the scan takes. */
  long heap;

  private final PluginClassLoader loader;
  private final ExternalClasses outside;
  private long heapOfLinks;

  /** Reads every class, and so checks its CRC as {@link PluginArchive#verify} would. */
  ScanSelection(PluginClassLoader loader) throws IOException {
    this.loader = loader;
    outside = PartReader.externalsOf(loader);
    own = loader.archive.classNames();
    Limits.checkHeap((long) own.size() * HEAP_PER_HEADER, "its " + own.size() + " classes");
    Map<String, List<String>> users = new HashMap<>();
    List<String> leading = new ArrayList<>();
    readOwn(users, leading);
    readExternal(users, leading);
    Set<String> seen = new HashSet<>(leading);
    for (int i = 0; i < leading.size(); i++) {
      for (String user : users.getOrDefault(leading.get(i), List.of())) {
        if (seen.add(user)) {
          leading.add(user);
        }
      }
      if (own.contains(leading.get(i))) {
        candidates.add(leading.get(i));
      }
    }
    select(candidates);
  }

  private void readOwn(Map<String, List<String>> users, List<String> leading) throws IOException {
    Map<Jar, Set<String>> checked = new HashMap<>();
    for (Jar jar : loader.archive.jars) {
      checked.put(jar, new HashSet<>());
    }
    for (String name : own) {
      String entryName = TypeRef.entryOf(name);
      for (Jar jar : loader.archive.jars) {
        ZipEntry entry = jar.find(entryName);
        if (entry != null) {
          ClassHeader header = ClassHeader.of(name, jar.read(entry));
          if (header == null) {
            candidates.add(name);
          } else {
            link(name, header, users, leading);
          }
          Objects.requireNonNull(checked.get(jar)).add(entry.getName());
          break;
        }
      }
    }
    loader.archive.verifyExcept(checked);
  }

  private void readExternal(Map<String, List<String>> users, List<String> leading)
      throws IOException {
    List<String> open = new ArrayList<>(users.keySet());
    for (int i = 0; i < open.size(); i++) {
      String name = open.get(i);
      if (!own.contains(name) && externals.add(name) && outside.has(name)) {
        ClassHeader header = outside.headerOf(name);
        if (header == null) {
          leading.add(name);
        } else {
          open.addAll(link(name, header, users, leading));
        }
      }
    }
  }

  /** Notes a class as a user of its supertypes and annotations, and returns those. */
  private List<String> link(
      String name, ClassHeader header, Map<String, List<String>> users, List<String> leading)
      throws IOException {
    for (String annotation : header.annotations) {
      if (Interpreter.isApi(annotation)) {
        leading.add(name);
        break;
      }
    }
    List<String> used = usedBy(header);
    for (String each : used) {
      List<String> known = users.get(each);
      if (known == null) {
        known = new ArrayList<>(2);
        users.put(each, known);
        heapOfLinks += HEAP_PER_NAME + each.length();
      }
      known.add(name);
      heapOfLinks += HEAP_PER_LINK;
    }
    Limits.checkHeap(heapOfLinks, "the supertypes and annotations of its classes");
    return used;
  }

  private static List<String> usedBy(ClassHeader header) {
    List<String> used = new ArrayList<>(header.supertypes);
    used.addAll(header.annotations);
    for (int i = used.size() - 1; i >= 0; i--) {
      if (Interpreter.isInert(used.get(i))) {
        used.remove(i);
      }
    }
    return used;
  }

  /**
   * Adds those of some classes that the plug-in or a dependency holds, with their supertypes and
   * annotations. Returns whether any was new.
   */
  boolean select(Collection<String> names) throws IOException {
    int before = selected.size();
    List<String> open = new ArrayList<>(names);
    for (int i = 0; i < open.size(); i++) {
      String name = open.get(i);
      PluginArchive archive = selected.containsKey(name) ? null : archiveOf(name);
      byte[] bytes = archive == null ? null : archive.read(TypeRef.entryOf(name));
      if (archive != null && bytes != null) {
        selected.put(name, archive);
        ClassHeader header = ClassHeader.of(name, bytes);
        open.addAll(header == null ? List.of() : usedBy(header));
        heap += HEAP_PER_CLASS + (long) HEAP_PER_BYTE * bytes.length;
        Limits.checkHeap(heap, "its parts, as far as " + name + ",");
      }
    }
    return selected.size() > before;
  }

  private @Nullable PluginArchive archiveOf(String name) {
    PluginClassLoader holder = own.contains(name) ? loader : loader.sharing.dependencyWith(name);
    return holder == null ? null : holder.archive;
  }
}
