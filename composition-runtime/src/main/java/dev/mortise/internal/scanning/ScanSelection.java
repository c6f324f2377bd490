package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.ClassLinks;
import dev.mortise.internal.archive.CommonLibraries;
import dev.mortise.internal.archive.Limits;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.discovery.LookAlikes;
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
import org.jspecify.annotations.Nullable;

/**
 * Picks the classes of a plug-in that a scan must read, which leaves out nearly all of any library.
 * A class can be a part only if its annotations and supertypes lead to an annotation of Mortise's.
 */
final class ScanSelection {
  /** What a scanned class takes of the heap, as ClassGraph's model and as a part. */
  private static final int HEAP_PER_CLASS = 4_000;

  private static final int HEAP_PER_BYTE = 12;

  /** Up to this much of a scan's heap, a class is kept rather than read again. */
  private static final int HEAP_OF_KEPT = 1 << 20;

  /** The classes of the plug-in that may be parts, or are damaged. */
  final Set<String> candidates = new TreeSet<>();

  /** What the scan must read, each with the archive that holds it. */
  final Map<String, PluginArchive> selected = new LinkedHashMap<>();

  /** The classes outside the plug-in on which the choice depends. */
  final Set<String> externals = new HashSet<>();

  /** An estimate of the heap that the scan takes. */
  long heap;

  private final Map<String, byte[]> kept = new HashMap<>();
  private final PluginClassLoader loader;
  private final ExternalClasses outside;

  /** Reads every class, and so checks its CRC as {@link PluginArchive#verify} would. */
  ScanSelection(PluginClassLoader loader, CommonLibraries common) throws IOException {
    this.loader = loader;
    outside = PartReader.externalsOf(loader);
    ClassLinks links = loader.archive.takeLinks(common);
    Map<String, List<String>> externalUsers = new HashMap<>();
    List<String> leading = readExternal(links, externalUsers);
    Set<String> seen = new HashSet<>(leading);
    for (int i = 0; i < leading.size(); i++) {
      List<String> users = links.usersOf(leading.get(i));
      users.addAll(externalUsers.getOrDefault(leading.get(i), List.of()));
      for (String user : users) {
        if (seen.add(user)) {
          leading.add(user);
        }
        addIfOwn(user);
      }
    }
    for (String name : links.doubtful) {
      addIfOwn(name);
    }
    addLookAlikes(links);
    select(candidates);
  }

  /** Adds the author's classes that seem to be meant as parts, so that they can be reported. */
  private void addLookAlikes(ClassLinks links) {
    OwnCode own = null;
    for (String used : links.usedTypes) {
      if (LookAlikes.suggestsAPart(used)) {
        own = own != null ? own : new OwnCode(loader.archive, candidates);
        for (String user : links.usersOf(used)) {
          if (own.contains(user) || (used.equals("org.pf4j.Extension") && isOwn(user))) {
            candidates.add(user);
          }
        }
      }
    }
  }

  private void addIfOwn(String className) {
    if (!candidates.contains(className) && isOwn(className)) {
      candidates.add(className);
    }
  }

  boolean isOwn(String className) {
    return selected.get(className) == loader.archive || loader.archive.hasClass(className);
  }

  /**
   * Notes the links of the classes outside the plug-in. Returns where the search starts: at the
   * types of the API that are used, and at the classes that cannot be read.
   */
  private List<String> readExternal(ClassLinks links, Map<String, List<String>> users) {
    List<String> starts = new ArrayList<>();
    List<String> open = new ArrayList<>(links.usedTypes);
    for (int i = 0; i < open.size(); i++) {
      String name = open.get(i);
      if (Interpreter.isApi(name)) {
        starts.add(name);
      } else if (!isOwn(name)
          && !Interpreter.isInert(name)
          && externals.add(name)
          && outside.has(name)) {
        List<String> used = outside.typesUsedBy(name);
        if (used == null) {
          starts.add(name);
        }
        for (String type : used == null ? List.<String>of() : used) {
          users.putIfAbsent(type, new ArrayList<>());
          Objects.requireNonNull(users.get(type)).add(name);
          open.add(type);
        }
      }
    }
    return starts;
  }

  /**
   * Adds those of some classes that the plug-in or a dependency holds, with their supertypes and
   * annotations. Returns whether any was new.
   */
  boolean select(Collection<String> names) throws IOException {
    int before = selected.size();
    List<String> open = new ArrayList<>(names);
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < open.size(); i++) {
      String name = open.get(i);
      PluginArchive archive = selected.containsKey(name) ? null : archiveOf(name);
      byte[] bytes = archive == null ? null : archive.read(TypeRef.entryOf(name));
      if (archive != null && bytes != null) {
        selected.put(name, archive);
        List<String> used = ClassHeader.typesUsedBy(name, bytes);
        for (String type : used == null ? List.<String>of() : used) {
          if (seen.add(type) && !Interpreter.isInert(type)) {
            open.add(type);
          }
        }
        heap += HEAP_PER_CLASS + (long) HEAP_PER_BYTE * bytes.length;
        if (heap <= HEAP_OF_KEPT) {
          kept.put(name, bytes);
        } else {
          Limits.checkHeap(heap, "its parts, as far as " + name + ",");
        }
      }
    }
    return selected.size() > before;
  }

  void addTo(ScanFile file) throws IOException {
    for (Map.Entry<String, PluginArchive> each : selected.entrySet()) {
      String entryName = TypeRef.entryOf(each.getKey());
      byte[] bytes = kept.remove(each.getKey());
      bytes = bytes != null ? bytes : each.getValue().read(entryName);
      if (bytes != null) {
        file.add(entryName, bytes);
      }
    }
  }

  private @Nullable PluginArchive archiveOf(String name) {
    PluginClassLoader holder = isOwn(name) ? loader : loader.sharing.dependencyWith(name);
    return holder == null ? null : holder.archive;
  }
}
