package dev.mortise.internal.classloading;

import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The packages that must be the same in a plug-in as in the host or a dependency: those in its
 * contracts' signatures, those in the members that its code uses, and the rest of their libraries.
 */
final class SharedTypes {
  /** Kotlin's runtime looks for its reflection library by name, in its own loader alone. */
  private static final String KOTLIN_REFLECTION =
      "kotlin.reflect.jvm.internal.ReflectionFactoryImpl";

  private static final String USERS_OF_KOTLIN_REFLECTION =
      "kotlin\\.jvm\\.(JvmClassMappingKt|internal\\.(Reflection|\\w*Reference).*)";

  final List<Problem> conflicts = new ArrayList<>(0);

  private final PluginClassLoader plugin;
  private final Map<String, ClassLoader> owners = new ConcurrentHashMap<>();
  private final Set<String> own = new HashSet<>();
  private final Set<String> inSignatures = new HashSet<>();
  private final @Nullable SharedLibraries libraries;

  /** Works the packages out; none, while the plug-in's parts are not known. */
  SharedTypes(PluginClassLoader plugin, @Nullable Declared declared) {
    this.plugin = plugin;
    if (declared == null) {
      libraries = null;
      return;
    }
    Set<String> classes = plugin.archive.classNames();
    libraries = new SharedLibraries(plugin, declared, classes);
    for (String contract : declared.contracts) {
      share(plugin.host.typesIn(contract));
      for (PluginClassLoader dependency : plugin.sharing.dependencies) {
        if (dependency.bundles(contract)) {
          share(Signatures.reachedFrom(Signatures.find(contract, dependency)));
        }
      }
    }
    CodeUses uses = new CodeUses(plugin, declared, classes);
    own.addAll(uses.privateClasses);
    if (classes.contains(KOTLIN_REFLECTION) && !plugin.host.has(KOTLIN_REFLECTION)) {
      classes.stream().filter(name -> name.matches(USERS_OF_KOTLIN_REFLECTION)).forEach(own::add);
    }
    Map<Class<?>, String> needed = new LinkedHashMap<>();
    Set<String> flaws = new TreeSet<>();
    Set<String> ownSoFar = shareAll(uses.members.keySet(), uses, needed, flaws);
    // The host has these classes too, but the plug-in's copies run, and may use the host's others.
    ownSoFar.addAll(uses.readCopies(ownSoFar, name -> plugin.sharing.choose(name, this) == plugin));
    shareAll(ownSoFar, uses, needed, flaws);
    needed.forEach((type, member) -> checkSame(type, member, flaws));
    if (!flaws.isEmpty()) {
      conflicts.add(conflict(flaws));
    }
  }

  /**
   * Shares the types in the used members of some classes, and returns those that are not shared.
   */
  private Set<String> shareAll(
      Set<String> names, CodeUses uses, Map<Class<?>, String> needed, Set<String> flaws) {
    Set<String> open = new TreeSet<>(names);
    // A class that turns out to be shared brings the types in its own members.
    do {
      Objects.requireNonNull(libraries).update(owners);
    } while (open.removeIf(name -> shareUsedMembers(name, uses, needed, flaws)));
    return open;
  }

  private void share(Collection<Class<?>> types) {
    for (Class<?> type : types) {
      inSignatures.add(type.getName());
      if (loaderOf(type) == plugin.host.loader) {
        owners.put(type.getPackageName(), plugin.host.loader);
      } else {
        owners.putIfAbsent(type.getPackageName(), loaderOf(type));
      }
    }
  }

  private ClassLoader loaderOf(Class<?> type) {
    return type.getClassLoader() instanceof PluginClassLoader loader
            && plugin.sharing.dependencies.contains(loader)
        ? loader
        : plugin.host.loader;
  }

  /** Returns false if the class is the plug-in's own, as far as is known. */
  private boolean shareUsedMembers(
      String name, CodeUses uses, Map<Class<?>, String> needed, Set<String> flaws) {
    ClassLoader source = plugin.sharing.choose(name, this);
    Class<?> type = source == plugin ? null : Signatures.find(name, source);
    Map<String, Member> members = type == null ? null : Signatures.usableMembersOf(type);
    if (type == null || members == null) {
      return source != plugin;
    }
    share(Signatures.supertypesOf(type));
    Set<String> used = uses.members.getOrDefault(name, Set.of());
    boolean extended = uses.extended.contains(name);
    members.forEach(
        (key, member) -> {
          if (used.contains(key)
              || (extended
                  && !(member instanceof Constructor)
                  && (uses.ownMembers.contains(key)
                      || Modifier.isAbstract(member.getModifiers())))) {
            Set<Class<?>> types = Signatures.typesIn(member);
            share(types);
            for (Class<?> each : types) {
              if (key.contains("L" + each.getName().replace('.', '/') + ";")) {
                needed.putIfAbsent(each, name + "." + key.substring(0, key.indexOf(' ')));
              }
            }
          }
        });
    for (String key : plugin.bundles(name) ? used : Set.<String>of()) {
      if (!members.containsKey(key)) {
        flaws.add(
            "It bundles "
                + name
                + " but must use the one of "
                + nameOf(source)
                + ", where "
                + key.substring(0, key.indexOf(' ')).replace("<init>", "a constructor")
                + " is missing, different or not public.");
      }
    }
    return true;
  }

  private void checkSame(Class<?> type, String member, Set<String> flaws) {
    ClassLoader source = plugin.sharing.choose(type.getName(), this);
    if (source == plugin || Signatures.find(type.getName(), source) != type) {
      flaws.add(
          member
              + " needs the "
              + type.getName()
              + " of "
              + nameOf(loaderOf(type))
              + (plugin.host.isolates(type.getPackageName()) && loaderOf(type) == plugin.host.loader
                  ? ", which isolate(...) hides."
                  : ", but the plug-in must use the one of " + nameOf(source) + "."));
    }
  }

  private String nameOf(ClassLoader loader) {
    return loader != plugin.host.loader && loader instanceof PluginClassLoader other
        ? other.origin().location()
        : "the host";
  }

  private Problem conflict(Set<String> flaws) {
    return Problem.builder(
            ProblemCode.LIBRARY_CONFLICT,
            plugin.origin().location(),
            flaws.iterator().next()
                + (flaws.size() > 1
                    ? " There are " + (flaws.size() - 1) + " more of the kind."
                    : "")
                + " Code that gets there ends in a LinkageError. Build against the version that is shared, and have one loader provide it.")
        .origin(plugin.origin())
        .build();
  }

  /** Returns whether the plug-in's code needs its own class, as it could not use another's. */
  boolean keepsOwn(String className) {
    return own.contains(className) && !inSignatures.contains(className);
  }

  /** Returns the loader whose version of a class's package counts, or null if it is not shared. */
  @Nullable ClassLoader ownerOf(String className) {
    ClassLoader owner = owners.get(TypeRef.packageOf(className));
    return owner != null || libraries == null ? owner : libraries.ownerOf(className);
  }
}
