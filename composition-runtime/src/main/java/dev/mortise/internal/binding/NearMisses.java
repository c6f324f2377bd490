package dev.mortise.internal.binding;

import dev.mortise.CreationPolicy;
import dev.mortise.internal.discovery.Origins;
import dev.mortise.internal.model.AbsentClass;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.GenericParts;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.Spelling;
import dev.mortise.internal.model.TypeMatching;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the exports that someone probably meant an import to match. */
final class NearMisses {
  private static final int MOST = 5;

  /** Of very many exports of one type, only this many around the wanted name are compared. */
  private static final int MOST_COMPARED = 32;

  private static final Comparator<Match> BY_NAME =
      Comparator.comparing(match -> match.offer.contract.name, String.CASE_INSENSITIVE_ORDER);

  private final Map<String, List<Match>> bySimpleName = new HashMap<>();
  private final Map<String, List<Match>> byContractName = new HashMap<>();

  /** The parts that are of a type, but do not export it. */
  private final Map<String, List<Part>> bySupertype = new HashMap<>();

  NearMisses(Snapshot snapshot) {
    for (Snapshot each = snapshot; each != null; each = each.parent) {
      for (Binding binding : each.bindings()) {
        if (binding.part.identity instanceof GenericParts.Closing) {
          continue;
        }
        for (Match match : binding.offered) {
          if (match.offer.role == PartExport.Role.EXPORT) {
            bySimpleName
                .computeIfAbsent(
                    match.offer.contract.type.raw().simpleName(), key -> new ArrayList<>())
                .add(match);
            byContractName
                .computeIfAbsent(match.offer.contract.name, key -> new ArrayList<>())
                .add(match);
          }
        }
        if (binding.part.kind == Part.Kind.CLASS || !binding.part.supertypes.isEmpty()) {
          bySupertype
              .computeIfAbsent(binding.part.type.name, key -> new ArrayList<>())
              .add(binding.part);
          binding.part.supertypes.forEach(
              name ->
                  bySupertype.computeIfAbsent(name, key -> new ArrayList<>()).add(binding.part));
        }
      }
    }
    bySimpleName.values().forEach(matches -> matches.sort(BY_NAME));
    bySupertype.forEach((type, parts) -> parts.removeIf(part -> exports(part, type)));
  }

  static boolean exports(Part part, String type) {
    return part.exports().stream()
        .anyMatch(export -> ((PartExport) export).contract.type.name.equals(type));
  }

  /** Returns exports whose type has the wanted simple name, those with the closest names first. */
  private List<Match> similarTo(ContractKey wanted) {
    List<Match> all = bySimpleName.getOrDefault(wanted.type.raw().simpleName(), List.of());
    int from = 0;
    for (int to = all.size(); to - from > 1; ) {
      int middle = (from + to) >>> 1;
      if (all.get(middle).offer.contract.name.compareToIgnoreCase(wanted.name) < 0) {
        from = middle;
      } else {
        to = middle;
      }
    }
    from = Math.max(0, Math.min(from - MOST_COMPARED / 2, all.size() - MOST_COMPARED));
    List<Match> similar =
        new ArrayList<>(all.subList(from, Math.min(all.size(), from + MOST_COMPARED)));
    Map<Match, Integer> distances = new HashMap<>();
    similar.forEach(
        match -> distances.put(match, Spelling.distance(wanted.name, match.offer.contract.name)));
    similar.sort(Comparator.comparing(match -> distances.getOrDefault(match, 0)));
    return similar;
  }

  List<String> of(PartImport need) {
    ContractKey wanted = need.contract;
    List<String> misses = new ArrayList<>();
    similarTo(wanted).stream()
        .map(match -> whyNot(need, match))
        .flatMap(Optional::stream)
        .limit(MOST)
        .forEach(misses::add);
    for (Part part : bySupertype.getOrDefault(wanted.type.name, List.of())) {
      if (misses.size() < MOST) {
        misses.add(notExported(part, wanted.type));
      }
    }
    for (Match match :
        wanted.name.isEmpty()
            ? List.<Match>of()
            : byContractName.getOrDefault(wanted.name, List.of())) {
      if (misses.size() < MOST
          && !match.offer.contract.type.raw().simpleName().equals(wanted.type.raw().simpleName())) {
        misses.add(
            name(match.binding.part)
                + " exports that name as another type, "
                + match.offer.contract.type.simpleName()
                + ".");
      }
    }
    if (wanted.type.isParameterized()
        && Set.of("java.util.List", "java.util.Set", "java.util.Collection")
            .contains(wanted.type.name)
        && !need.site.equals(PartImport.QUERY)) {
      misses.add(
          "To receive every " + wanted.type.arguments.get(0).simpleName() + ", use @ImportMany.");
    }
    misses.addAll(ofType(need));
    return misses;
  }

  static String notExported(Part part, TypeRef type) {
    return name(part)
        + " is a "
        + type.simpleName()
        + ", but does not export it; add @Export("
        + type.raw().simpleName()
        + ".class).";
  }

  /** Returns the hints that follow from the wanted type alone. */
  private List<String> ofType(PartImport need) {
    TypeRef wanted = need.contract.type;
    List<String> hints = new ArrayList<>();
    for (String wrapper : List.of("Optional", "Provider", "Lazy", "ExportFactory", "Live")) {
      for (Match match : bySimpleName.getOrDefault(wrapper, List.of())) {
        List<TypeRef> inside = match.offer.contract.type.arguments;
        if (hints.isEmpty() && inside.size() == 1 && inside.get(0).name.equals(wanted.name)) {
          hints.add(
              name(match.binding.part)
                  + " exports "
                  + match.offer.contract.simpleName()
                  + "; export the "
                  + wanted.simpleName()
                  + " itself.");
        }
      }
    }
    if (Set.of(
                "kotlin.Lazy",
                "dagger.Lazy",
                "com.google.inject.Provider",
                "java.util.function.Supplier",
                "org.springframework.beans.factory.ObjectProvider")
            .contains(wanted.name)
        && !need.site.equals(PartImport.QUERY)) {
      hints.add(
          "To put off building an import, declare it as dev.mortise.Lazy or jakarta.inject.Provider.");
    }
    if (wanted.is("kotlin.coroutines.Continuation")) {
      hints.add(
          "A suspend function cannot export or import, as parts are built outside any coroutine.");
    }
    if (wanted.is("org.pf4j.PluginWrapper")) {
      hints.add("In place of PF4J's PluginWrapper, import dev.mortise.PluginContext.");
    }
    Origin neighbour =
        wanted.loader instanceof IsolatedLoader plugin ? plugin.neighbourWith(wanted.name) : null;
    if (neighbour != null) {
      hints.add("The import needs " + wanted.name + AbsentClass.of(neighbour));
    }
    return hints;
  }

  static Optional<String> whyNot(PartImport need, Match match) {
    ContractKey wanted = need.contract;
    ContractKey offered = match.offer.contract;
    Part part = match.binding.part;
    String reason;
    if (!wanted.type.name.equals(offered.type.name)) {
      reason = "exports " + offered.type + ", from another package.";
    } else if (!TypeMatching.sameClass(wanted.type, offered.type)) {
      reason =
          "exports another class of that name: its "
              + offered.type.name
              + " is from "
              + source(offered.type)
              + ", the wanted one from "
              + source(wanted.type)
              + ". Have one of them provide it to the other"
              + (isOfPlugin(offered.type) && wanted.type.loader instanceof IsolatedLoader
                  ? ", which names it in Plugin-Dependencies."
                  : ".");
    } else if (!wanted.name.equals(offered.name)) {
      reason =
          offered.name.isEmpty()
              ? "exports " + offered.simpleName() + " without a name."
              : "exports " + offered.simpleName() + ".";
    } else if (part.isOpenGeneric()) {
      if (GenericParts.closingFor(part, match.offer, wanted) != null
          && need.fitsPolicy(part)
          && match.offer.metadata.satisfies(need.conditions)) {
        return Optional.empty();
      }
      reason =
          "exports the open generic "
              + offered.simpleName()
              + ", which needs type arguments within its bounds.";
    } else if (!Selector.fitsType(need, match)) {
      reason = "exports " + offered.simpleName() + ".";
    } else if (!need.fitsPolicy(part)) {
      reason =
          part.policy == CreationPolicy.SHARED
              ? "is shared, but a new instance is asked for."
              : "is non-shared, but the shared instance is asked for.";
    } else if (!match.offer.metadata.satisfies(need.conditions)) {
      reason =
          "lacks the metadata "
              + match.offer.metadata.firstUnmet(need.conditions)
              + "; it has "
              + match.offer.metadata
              + ".";
    } else {
      return Optional.empty();
    }
    return Optional.of(name(part) + " " + reason);
  }

  private static boolean isOfPlugin(TypeRef type) {
    return type.source() instanceof IsolatedLoader;
  }

  private static String source(TypeRef type) {
    if (type.source() instanceof IsolatedLoader plugin) {
      return plugin.origin().location();
    }
    try {
      return Origins.of(type.load()).location();
    } catch (LinkageError absent) {
      return "nowhere (the class is absent)";
    }
  }

  static String name(Part part) {
    return part.shortName() + " (" + part.origin + ")";
  }
}
