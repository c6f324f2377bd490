package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.archive.ServiceFiles;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.index.ClassUses;
import dev.mortise.internal.model.AbsentClass;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the classes that a plug-in's own code uses and cannot load. Only the build tools ask. */
public final class UnresolvedClasses {
  private static final int MOST_NAMED = 5;

  private final Map<String, String> firstUsers = new TreeMap<>();
  private final Map<String, Boolean> known = new HashMap<>();
  private final Predicate<String> lacks;

  public UnresolvedClasses(Predicate<String> lacks) {
    this.lacks = lacks;
  }

  /** Returns the warnings for a plug-in, but for the supertypes that its rejected parts tell of. */
  public static List<Problem> of(PluginClassLoader plugin, List<Part> parts) throws IOException {
    if (isLibrary(plugin.archive, parts)) {
      return List.of();
    }
    UnresolvedClasses unresolved = new UnresolvedClasses(plugin::lacks);
    List<String> rejected =
        parts.stream().filter(part -> !part.faults.isEmpty()).map(part -> part.name).toList();
    for (String name :
        new OwnCode(plugin.archive, parts.stream().map(part -> part.name).toList()).classNames()) {
      if (!rejected.contains(name)) {
        unresolved.read(name, Objects.requireNonNull(plugin.archive.read(TypeRef.entryOf(name))));
      }
    }
    return unresolved.problems(plugin.origin(), plugin);
  }

  /** A library that serves as a plug-in has no id, and no parts but its services. */
  private static boolean isLibrary(PluginArchive archive, List<Part> parts) throws IOException {
    return !archive.root().manifest().containsKey("plugin-id")
        && !archive.root().has("plugin.properties")
        && parts.stream()
            .allMatch(
                part ->
                    !part.offers.isEmpty()
                        && archive.jarWith(
                                ServiceFiles.FOLDER + part.offers.get(0).contract.type.name)
                            != null);
  }

  public void read(String className, byte[] classFile) {
    try {
      for (String used : new ClassUses(classFile, true).loaded) {
        if (!used.isEmpty() && known.computeIfAbsent(used, lacks::test)) {
          firstUsers.putIfAbsent(used, className);
        }
      }
    } catch (IndexOutOfBoundsException | IllegalArgumentException damaged) {
      // The scan reports a damaged class.
    }
  }

  /** Returns a warning for each class that is the first to use an absent one. */
  public List<Problem> problems(Origin origin, @Nullable ClassLoader plugin) {
    Map<String, List<String>> byUser = new TreeMap<>();
    firstUsers.forEach(
        (absent, user) -> byUser.computeIfAbsent(user, unused -> new ArrayList<>()).add(absent));
    List<Problem> problems = new ArrayList<>();
    byUser.forEach(
        (user, absent) -> {
          List<String> others = absent.subList(1, Math.min(absent.size(), MOST_NAMED));
          String message =
              AbsentClass.explained("Its code uses " + absent.get(0) + AbsentClass.ANYWHERE, plugin)
                  + (others.isEmpty()
                      ? ""
                      : " It also lacks "
                          + String.join(", ", others)
                          + (absent.size() > MOST_NAMED ? " and more." : "."));
          problems.add(
              Problem.builder(ProblemCode.UNRESOLVED_CLASS, user, message).origin(origin).build());
        });
    return problems;
  }
}
