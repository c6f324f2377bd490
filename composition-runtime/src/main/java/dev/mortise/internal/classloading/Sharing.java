package dev.mortise.internal.classloading;

import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Decides which loader a plug-in takes a class from: itself, a dependency, or the host. */
public final class Sharing {
  /**
   * A jar need not list its folders, so the host is asked about this many classes of a package too.
   */
  private static final int PROBES = 8;

  private final PluginClassLoader plugin;
  private final Host host;

  /** Direct and indirect dependencies, the nearest first. */
  public final List<PluginClassLoader> dependencies = new ArrayList<>();

  /** Every query asks each exporting plug-in where its contract comes from. */
  private final Map<String, ClassLoader> sources = new ConcurrentHashMap<>(4);

  /** For each package, how many classes the host lacked in a row; -1 if it may have some. */
  private final Map<String, Integer> misses = new ConcurrentHashMap<>(4);

  private volatile @Nullable Declared declared;

  /** Worked out when the plug-in first needs a class that another loader has too. */
  private volatile @Nullable SharedTypes types;

  Sharing(PluginClassLoader plugin, Host host, List<PluginClassLoader> direct) {
    this.plugin = plugin;
    this.host = host;
    Set<PluginClassLoader> all = new LinkedHashSet<>(direct);
    for (PluginClassLoader dependency : direct) {
      all.addAll(dependency.sharing.dependencies);
    }
    dependencies.addAll(all);
  }

  /**
   * Notes the contracts of the plug-in's parts. It is called before any of its classes is defined.
   */
  public void shareContractsOf(List<Part> parts) {
    declared = new Declared(parts, plugin);
    misses.clear();
    types = null;
  }

  /**
   * Returns the loader of a class, loading nothing unless another loader has a class of that name.
   */
  ClassLoader sourceOf(String className) {
    ClassLoader source = sources.get(className);
    if (source == null) {
      source = sourceOf(className, plugin.bundles(className), host.hasLoadedManyClasses());
      if (isSettled()) {
        sources.put(className, source);
      }
    }
    return source;
  }

  /** Until the contracts of a plug-in and of its dependencies are known, an answer may change. */
  private boolean isSettled() {
    boolean all = declared != null;
    for (int i = 0; all && i < dependencies.size(); i++) {
      all = dependencies.get(i).sharing.declared != null;
    }
    return all;
  }

  /**
   * Returns the loader of a class.
   *
   * @param byPackage whether to ask the host about its package, which is quicker for many classes
   *     but loads the contracts
   */
  ClassLoader sourceOf(String className, boolean bundled, boolean byPackage) {
    if (dependencyWith(className) == null) {
      boolean isolated = host.isolates(TypeRef.packageOf(className));
      if (!bundled) {
        return isolated ? plugin : host.loader;
      }
      if (isolated || !(byPackage ? mayBeInHost(className) : host.hasToo(className))) {
        return plugin;
      }
    }
    return choose(className, null);
  }

  /** Decides about a class that more than one loader may have, by types known so far or by all. */
  ClassLoader choose(String className, @Nullable SharedTypes soFar) {
    String packageName = TypeRef.packageOf(className);
    boolean bundled = plugin.bundles(className);
    boolean hidden = host.isolates(packageName);
    boolean always = isAlwaysShared(packageName);
    if (always
        && !hidden
        && host.has(className)
        && (!bundled || Signatures.isUsable(className, host.loader))) {
      return host.loader;
    }
    SharedTypes shared = soFar != null ? soFar : types();
    if (shared.keepsOwn(className)) {
      return plugin;
    }
    ClassLoader owner = shared.ownerOf(className);
    boolean ofHost = always || (owner == host.loader && (!bundled || mayBeInHost(className)));
    if (ofHost && !hidden && host.has(className)) {
      return host.loader;
    }
    // What passes through a dependency's methods must be the class that the dependency uses.
    if (owner != host.loader && owner instanceof PluginClassLoader definer) {
      ClassLoader source = definer.sourceOf(className);
      if (source == host.loader
          ? host.has(className)
          : source != definer || definer.bundles(className)) {
        return source;
      }
    }
    PluginClassLoader dependency = dependencyWith(className);
    if (dependency != null && (ofHost || !bundled)) {
      return dependency.sourceOf(className);
    }
    return bundled || hidden ? plugin : host.loader;
  }

  /** Returns the nearest dependency that bundles a class, or null. */
  public @Nullable PluginClassLoader dependencyWith(String className) {
    for (int i = 0; i < dependencies.size(); i++) {
      if (dependencies.get(i).bundles(className)) {
        return dependencies.get(i);
      }
    }
    return null;
  }

  /** Returns the other loader that has a class which the plug-in bundles, or null. */
  @Nullable ClassLoader rivalFor(String className) {
    return !host.isolates(TypeRef.packageOf(className))
            && mayBeInHost(className)
            && host.hasToo(className)
        ? host.loader
        : dependencyWith(className);
  }

  /** A package with parts is the plug-in's own, unless its contracts lead there. */
  private boolean mayBeInHost(String className) {
    String packageName = TypeRef.packageOf(className);
    int missed = misses.getOrDefault(packageName, 0);
    if (missed < 0 || missed == PROBES) {
      return missed < 0;
    }
    Declared parts = declared;
    if (parts == null || isAlwaysShared(packageName) || parts.hostMentions(packageName, host)) {
      missed = -1;
    } else if (parts.partPackages.contains(packageName)) {
      missed = PROBES;
    } else {
      missed =
          host.hasToo(className) || (missed == 0 && host.hasFolderOf(packageName))
              ? -1
              : missed + 1;
    }
    misses.put(packageName, missed);
    return missed < 0;
  }

  /** Returns whether bundling a package is needless and worth a note, should the host have it. */
  public boolean isApiOrContract(String packageName) {
    return host.isApi(packageName) || isContract(packageName);
  }

  boolean isAlwaysShared(String packageName) {
    return isContract(packageName) || host.alwaysShares(packageName);
  }

  private boolean isContract(String packageName) {
    Declared parts = declared;
    return parts != null && parts.contractPackages.contains(packageName);
  }

  /** Returns what will end in a {@link LinkageError}, as far as it can be foreseen. */
  public List<Problem> conflicts() {
    boolean possible = types != null || !dependencies.isEmpty() || host.isolatesAny();
    Declared parts = declared;
    for (String packageName : parts == null ? Set.<String>of() : parts.partPackages) {
      possible = possible || host.hasFolderOf(packageName);
    }
    for (String name : possible ? Set.<String>of() : plugin.archive.classNames()) {
      possible = possible || rivalFor(name) != null;
    }
    return possible ? types().conflicts : List.of();
  }

  /** No lock is held while classes are loaded; a race works the same answer out twice. */
  private SharedTypes types() {
    SharedTypes known = types;
    if (known == null) {
      boolean settled = isSettled();
      known = new SharedTypes(plugin, settled ? declared : null);
      if (settled) {
        types = known;
        known.conflicts.forEach(Log::problem);
      }
    }
    return known;
  }
}
