package dev.mortise.internal.classloading;

import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Decides which loader a plug-in takes a class from: itself, a dependency, or the host. */
public final class Sharing {
  private final PluginClassLoader plugin;
  private final Host host;

  /** Direct and indirect dependencies, the nearest first. */
  public final List<PluginClassLoader> dependencies = new ArrayList<>();

  /** Every query asks each exporting plug-in where its contract comes from. */
  private final Map<String, ClassLoader> sources = new ConcurrentHashMap<>(4);

  private volatile boolean settled;
  private volatile Set<String> contracts = Set.of();
  private volatile Set<String> contractPackages = Set.of();

  /** For each package in the contracts' signatures, the loader whose view of it counts. */
  private volatile @Nullable Map<String, ClassLoader> signaturePackages;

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
    Set<String> names = new HashSet<>();
    for (Part part : parts) {
      addContracts(part, names);
    }
    Set<String> packages = new HashSet<>();
    for (String name : names) {
      packages.add(TypeRef.packageOf(name));
    }
    contracts = names;
    contractPackages = packages;
    signaturePackages = null;
    settled = true;
  }

  private void addContracts(Part part, Set<String> names) {
    for (int i = 0; i < part.offers.size(); i++) {
      add(part.offers.get(i).contract.type, names);
    }
    for (int i = 0; i < part.needs.size(); i++) {
      if (part.needs.get(i).source != PartImport.Source.DECLARER) {
        add(part.needs.get(i).contract.type, names);
      }
    }
    // A base class of the host passes types to its subclass just as a contract does.
    for (int i = 0; i < part.supertypes.size(); i++) {
      String supertype = part.supertypes.get(i);
      if (!names.contains(supertype)
          && !supertype.startsWith("java.")
          && !plugin.bundles(supertype)) {
        names.add(supertype);
      }
    }
    for (int i = 0; i < part.members.size(); i++) {
      addContracts(part.members.get(i), names);
    }
  }

  private static void add(TypeRef type, Set<String> names) {
    if (type.kind == TypeRef.Kind.CLASS && !type.name.startsWith("java.")) {
      names.add(type.name);
    }
    for (int i = 0; i < type.arguments.size(); i++) {
      add(type.arguments.get(i), names);
    }
  }

  /**
   * Returns the loader of a class, loading nothing unless the host has a class of that name too.
   */
  ClassLoader sourceOf(String className) {
    ClassLoader source = sources.get(className);
    if (source == null) {
      source = sourceOf(className, plugin.bundles(className), false);
      if (isSettled()) {
        sources.put(className, source);
      }
    }
    return source;
  }

  /** Until the contracts of a plug-in and of its dependencies are known, an answer may change. */
  private boolean isSettled() {
    boolean all = settled;
    for (int i = 0; all && i < dependencies.size(); i++) {
      all = dependencies.get(i).sharing.settled;
    }
    return all;
  }

  /**
   * Returns the loader of a class.
   *
   * @param mayLoad whether to look at the contracts' signatures first, which is quicker, but loads
   *     the contracts; the answer is the same
   */
  ClassLoader sourceOf(String className, boolean bundled, boolean mayLoad) {
    PluginClassLoader dependency = null;
    for (int i = 0; dependency == null && i < dependencies.size(); i++) {
      dependency = dependencies.get(i).bundles(className) ? dependencies.get(i) : null;
    }
    String packageName = TypeRef.packageOf(className);
    boolean isolated = host.isolates(packageName);
    if (!bundled && dependency == null) {
      return isolated ? plugin : host.loader;
    }
    if (!isolated
        && (mayLoad
            ? isSharedWithHost(packageName) && host.has(className)
            : host.has(className) && isSharedWithHost(packageName))) {
      return host.loader;
    }
    // What passes through a dependency's contract must be the class that the dependency uses.
    if (!dependencies.isEmpty()
        && (dependency != null || host.has(className))
        && signaturePackages().get(packageName) instanceof PluginClassLoader definer) {
      ClassLoader source = definer.sourceOf(className);
      if (source == host.loader
          ? host.has(className)
          : source != definer || definer.bundles(className)) {
        return source;
      }
    }
    return dependency == null || (bundled && !isSharedWithHost(packageName))
        ? plugin
        : dependency.sourceOf(className);
  }

  /** Returns whether bundling a package is needless and worth a note, should the host have it. */
  public boolean isApiOrContract(String packageName) {
    return host.isApi(packageName) || contractPackages.contains(packageName);
  }

  private boolean isSharedWithHost(String packageName) {
    return contractPackages.contains(packageName)
        || host.alwaysShares(packageName)
        || signaturePackages().get(packageName) == host.loader;
  }

  private Map<String, ClassLoader> signaturePackages() {
    Map<String, ClassLoader> packages = signaturePackages;
    if (packages == null) {
      packages = new HashMap<>();
      for (String contract : contracts) {
        for (String name : host.signaturePackages(contract)) {
          packages.put(name, host.loader);
        }
        for (PluginClassLoader dependency : dependencies) {
          if (dependency.bundles(contract)) {
            for (String name : Signatures.packagesOf(TypeRef.named(contract, dependency))) {
              packages.putIfAbsent(name, dependency);
            }
          }
        }
      }
      signaturePackages = packages;
    }
    return packages;
  }
}
