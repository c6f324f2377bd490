package dev.mortise.internal.classloading;

import dev.mortise.internal.index.ClassUses;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a plug-in's code uses of the classes that another loader may supply. It reads the plug-in's
 * own classes and the bundled ones that they lead to, and loads none of them.
 */
final class CodeUses {
  /** Up to this many classes, all are read, whether or not one leads to them. */
  private static final int FEW_CLASSES = 500;

  /** Reading stops when the names that are kept take this much of the heap. */
  private static final long MOST_HEAP = Runtime.getRuntime().maxMemory() / 8;

  private static final int HEAP_PER_NAME = 100;

  /** For each such class, the members that are used. */
  final Map<String, Set<String>> members = new HashMap<>();

  /** Those of them that are extended or implemented, if only by a lambda. */
  final Set<String> extended = new HashSet<>();

  /** The members that own classes declare or use under an own name, and so may inherit. */
  final Set<String> ownMembers = new HashSet<>();

  /** The bundled classes that are used, and whose namesakes elsewhere are not public. */
  final Set<String> privateClasses = new HashSet<>();

  private final PluginClassLoader plugin;
  private final Set<String> bundled;
  private final Map<String, Optional<ClassLoader>> rivals = new HashMap<>();
  private final Set<String> seen = new HashSet<>();
  private final Deque<String> open = new ArrayDeque<>();
  private long heap;

  CodeUses(PluginClassLoader plugin, Declared declared, Set<String> bundled) {
    this.plugin = plugin;
    this.bundled = bundled;
    for (Part part : declared.parts) {
      if (bundled.contains(part.type.name) && isOwn(part.type.name)) {
        visit(part.type.name);
      }
    }
    Set<String> roots =
        declared.partPackages.stream().map(SharedLibraries::rootOf).collect(Collectors.toSet());
    for (String name : bundled) {
      if ((bundled.size() <= FEW_CLASSES
              || roots.isEmpty()
              || roots.stream().anyMatch(root -> name.startsWith(root + ".")))
          && rivalFor(name) == null) {
        visit(name);
      }
    }
    while (!open.isEmpty()) {
      read(open.remove(), this::isOwn, true);
    }
  }

  /**
   * Reads bundled classes that others have too, and those that they lead to. What they use of the
   * bundle does not count, as it changes with them should they be shared after all.
   *
   * @return the classes outside the bundle of which more is now known
   */
  Set<String> readCopies(Set<String> names, Predicate<String> isOwn) {
    Set<String> outside = new HashSet<>();
    names.stream().filter(bundled::contains).forEach(this::visit);
    while (!open.isEmpty()) {
      outside.addAll(read(open.remove(), isOwn, false));
    }
    return outside;
  }

  private void visit(String name) {
    if (seen.add(name)) {
      open.add(name);
    }
  }

  private @Nullable ClassLoader rivalFor(String name) {
    return rivals
        .computeIfAbsent(name, unused -> Optional.ofNullable(plugin.sharing.rivalFor(name)))
        .orElse(null);
  }

  /** Returns whether the plug-in's code surely means its own copy of a class. */
  private boolean isOwn(String name) {
    ClassLoader rival = rivalFor(name);
    if (rival != null && !Signatures.isUsable(name, rival)) {
      privateClasses.add(name);
    }
    return rival == null || privateClasses.contains(name);
  }

  /** Returns the classes whose use it has noted. */
  private List<String> read(String name, Predicate<String> isOwn, boolean withBundled) {
    List<String> noted = new ArrayList<>();
    ClassUses uses;
    try {
      if (heap > MOST_HEAP) {
        return noted;
      }
      uses = new ClassUses(Objects.requireNonNull(plugin.archive.read(TypeRef.entryOf(name))));
    } catch (IOException | RuntimeException reportedWhenItIsLoaded) {
      return noted;
    }
    keep(uses.methods, ownMembers);
    uses.classes.forEach(
        (used, usedMembers) -> {
          boolean isBundled = bundled.contains(used);
          if (isBundled && (seen.contains(used) || isOwn.test(used))) {
            visit(used);
            keep(usedMembers, ownMembers);
          } else if (!used.startsWith("java.") && (withBundled || !isBundled)) {
            noted.add(used);
            heap += members.containsKey(used) ? 0 : 2L * HEAP_PER_NAME + used.length();
            keep(usedMembers, members.computeIfAbsent(used, unused -> new HashSet<>()));
            if (uses.supertypes.contains(used)) {
              extended.add(used);
            }
          }
        });
    return noted;
  }

  private void keep(Set<String> names, Set<String> kept) {
    for (String name : names) {
      heap += kept.add(name) ? HEAP_PER_NAME + name.length() : 0;
    }
  }
}
