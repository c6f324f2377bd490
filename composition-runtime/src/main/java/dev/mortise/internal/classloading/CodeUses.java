package dev.mortise.internal.classloading;

import dev.mortise.internal.index.ClassUses;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a plug-in's code uses of the classes that another loader may supply. It reads the plug-in's
 * own classes and the bundled ones that they lead to, and loads none of them.
 */
final class CodeUses {
  /** Up to this many classes, all are read, whether or not one leads to them. */
  private static final int FEW_CLASSES = 500;

  /** For each such class, the members that are used. */
  final Map<String, Set<String>> members = new HashMap<>();

  /** For each such class that is extended, the methods that its subclasses declare. */
  final Map<String, Set<String>> methodsOfSubclasses = new HashMap<>();

  /** The bundled classes that are used, and whose namesakes elsewhere are not public. */
  final Set<String> privateClasses = new HashSet<>();

  private final PluginClassLoader plugin;
  private final Set<String> bundled;
  private final Map<String, Optional<ClassLoader>> rivals = new HashMap<>();
  private final Set<String> seen = new HashSet<>();
  private final Deque<String> open = new ArrayDeque<>();

  CodeUses(PluginClassLoader plugin, Declared declared, Set<String> bundled) {
    this.plugin = plugin;
    this.bundled = bundled;
    for (Part part : declared.parts) {
      if (bundled.contains(part.type.name)
          && isOwn(part.type.name, TypeRef.packageOf(part.type.name))) {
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
      read(open.remove());
    }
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

  /** Returns whether code in some package surely means the plug-in's own copy of a class. */
  private boolean isOwn(String name, String userPackage) {
    ClassLoader rival = rivalFor(name);
    if (rival != null
        && TypeRef.packageOf(name).equals(userPackage)
        && !Signatures.isUsable(name, rival)) {
      privateClasses.add(name);
    }
    return rival == null || privateClasses.contains(name);
  }

  private void read(String name) {
    ClassUses uses;
    try {
      uses = new ClassUses(Objects.requireNonNull(plugin.archive.read(TypeRef.entryOf(name))));
    } catch (IOException | RuntimeException reportedWhenItIsLoaded) {
      return;
    }
    uses.classes.forEach(
        (used, usedMembers) -> {
          if (bundled.contains(used) && isOwn(used, TypeRef.packageOf(name))) {
            visit(used);
          } else if (!used.startsWith("java.")) {
            members.computeIfAbsent(used, unused -> new HashSet<>()).addAll(usedMembers);
            if (uses.supertypes.contains(used)) {
              methodsOfSubclasses
                  .computeIfAbsent(used, unused -> new HashSet<>())
                  .addAll(uses.methods);
            }
          }
        });
  }
}
