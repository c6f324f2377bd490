package dev.mortise.internal.classloading;

import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The classes that a plug-in's declarations name: its parts and their contracts. */
final class Declared {
  final List<Part> parts;
  final Set<String> partPackages = new HashSet<>();
  final Set<String> contracts = new HashSet<>();
  final Set<String> contractPackages = new HashSet<>();

  private volatile @Nullable Set<String> inSignatures;

  Declared(List<Part> parts, PluginClassLoader plugin) {
    this.parts = parts;
    for (Part part : parts) {
      partPackages.add(TypeRef.packageOf(part.type.name));
      addContracts(part, plugin);
    }
    for (String name : contracts) {
      contractPackages.add(TypeRef.packageOf(name));
    }
  }

  private void addContracts(Part part, PluginClassLoader plugin) {
    for (int i = 0; i < part.offers.size(); i++) {
      add(part.offers.get(i).contract.type);
    }
    for (int i = 0; i < part.needs.size(); i++) {
      if (part.needs.get(i).source != PartImport.Source.DECLARER) {
        add(part.needs.get(i).contract.type);
      }
    }
    // A base class of the host passes types to its subclass just as a contract does.
    for (int i = 0; part.kind == Part.Kind.CLASS && i < part.supertypes.size(); i++) {
      String supertype = part.supertypes.get(i);
      if (!contracts.contains(supertype)
          && !supertype.startsWith("java.")
          && !plugin.bundles(supertype)) {
        contracts.add(supertype);
      }
    }
    for (int i = 0; i < part.members.size(); i++) {
      addContracts(part.members.get(i), plugin);
    }
  }

  private void add(TypeRef type) {
    if (type.kind == TypeRef.Kind.CLASS && !type.name.startsWith("java.")) {
      contracts.add(type.name);
    }
    for (int i = 0; i < type.arguments.size(); i++) {
      add(type.arguments.get(i));
    }
  }

  /** Returns whether the signatures of the host's contracts lead to a package. */
  boolean hostMentions(String packageName, Host host) {
    Set<String> packages = inSignatures;
    if (packages == null) {
      packages = new HashSet<>();
      for (String contract : contracts) {
        for (Class<?> type : host.typesIn(contract)) {
          packages.add(type.getPackageName());
        }
      }
      inSignatures = packages;
    }
    return packages.contains(packageName);
  }
}
