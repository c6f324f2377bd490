package dev.mortise.internal.binding;

import dev.mortise.definition.Cardinality;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.GenericParts;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.Spelling;
import dev.mortise.internal.model.TypeMatching;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the exports that a many-import, an optional one or a {@code Live} misses by a hair. As
 * these are content with what they get, nothing else would tell. An export that something receives
 * is taken to be as its author meant it.
 */
public final class MissedExports {
  private static final int MOST_TYPING_ERRORS = 2;

  /**
   * An import.
   *
   * @param importer null for a query
   * @param content whether it has no cause to complain for now, as an optional import with a match
   */
  private record Asker(PartImport need, @Nullable Binding importer, boolean content) {}

  /**
   * A part that an import does not match.
   *
   * @param export null if the part is of the wanted type, and does not export it
   */
  private record Suspect(Asker asker, Binding binding, @Nullable Match export) {}

  /** The parts' imports that can miss exports, once {@link #ofAll} has run. */
  public final List<PartImport> imports = new ArrayList<>(0);

  private final Snapshot snapshot;
  private final Collection<PartImport> queries;

  /** By the simple name of the contract, which a class from the wrong package has too. */
  private final Map<String, List<Asker>> askers = new HashMap<>();

  private final List<Suspect> suspects = new ArrayList<>(0);

  private String lastName = "";
  private List<Asker> lastAskers = List.of();

  /** Prepares one search, in which the exports of some queries count as received. */
  public MissedExports(Snapshot snapshot, Collection<PartImport> queries) {
    this.snapshot = snapshot;
    this.queries = queries;
  }

  /** Returns what the parts' imports and all the queries miss. */
  public List<Problem> ofAll() {
    List<Binding> bindings = snapshot.listedBindings();
    for (Binding binding : bindings) {
      for (int i = 0; i < binding.part.needs.size(); i++) {
        PartImport need = binding.part.needs.get(i);
        if (need.canMissExports() && !binding.part.isOpenGeneric()) {
          imports.add(need);
          add(
              new Asker(
                  need,
                  binding,
                  binding.isRejected()
                      || (need.cardinality == Cardinality.OPTIONAL
                          && binding.wires(i).length > 0)));
        }
      }
    }
    return search(queries, bindings) ? judge() : List.of();
  }

  /** Returns what one of the queries misses. */
  public List<Problem> of(PartImport query) {
    return search(List.of(query), snapshot.listedBindings()) ? judge() : List.of();
  }

  /** Returns whether some imports pass by any of some parts, be it on purpose or not. */
  public boolean search(Collection<PartImport> needs, List<Binding> bindings) {
    for (PartImport need : needs) {
      add(new Asker(need, null, false));
    }
    for (int i = 0; i < bindings.size() && !askers.isEmpty(); i++) {
      if (!(bindings.get(i).part.identity instanceof GenericParts.Closing)) {
        examine(bindings.get(i));
      }
    }
    return hasSuspects();
  }

  public boolean hasSuspects() {
    return !suspects.isEmpty();
  }

  private void add(Asker asker) {
    String key = simpleName(asker.need.contract.type.name);
    List<Asker> alike = askers.get(key);
    if (alike == null) {
      alike = new ArrayList<>(1);
      askers.put(key, alike);
    }
    for (Asker other : alike) {
      if (other.content == asker.content && asksTheSame(other.need, asker.need)) {
        return;
      }
    }
    alike.add(asker);
  }

  private static boolean asksTheSame(PartImport a, PartImport b) {
    return a.contract.equals(b.contract)
        && a.conditions.equals(b.conditions)
        && a.policy == b.policy
        && a.wrapper == b.wrapper;
  }

  private static String simpleName(String className) {
    return className.substring(
        Math.max(className.lastIndexOf('.'), className.lastIndexOf('$')) + 1);
  }

  private List<Asker> askersFor(String className) {
    // Most parts in a row have the same contract.
    if (!className.equals(lastName)) {
      lastName = className;
      lastAskers = askers.getOrDefault(simpleName(className), List.of());
    }
    return lastAskers;
  }

  private void examine(Binding binding) {
    String exported = "";
    for (Match export : binding.offered) {
      exported = export.offer.contract.type.name;
      for (Asker asker : askersFor(exported)) {
        if (export.offer.role == PartExport.Role.EXPORT && !Selector.matches(asker.need, export)) {
          suspects.add(new Suspect(asker, binding, export));
        }
      }
    }
    for (int i = 0; i < binding.part.supertypes.size() && !exported.isEmpty(); i++) {
      String supertype = binding.part.supertypes.get(i);
      for (Asker asker : supertype.equals(exported) ? List.<Asker>of() : askersFor(supertype)) {
        if (asker.need.contract.type.name.equals(supertype)) {
          suspects.add(new Suspect(asker, binding, null));
        }
      }
    }
  }

  private List<Problem> judge() {
    Set<Binding> settled = received();
    List<Problem> problems = new ArrayList<>();
    suspects.sort((a, b) -> Binding.compare(a.binding.part, b.binding.part));
    for (Suspect suspect : suspects) {
      Binding importer = suspect.asker.importer;
      PartImport need = suspect.asker.need;
      String reason =
          suspect.asker.content || settled.contains(suspect.binding) || suspect.binding == importer
              ? null
              : reason(suspect);
      if (reason != null) {
        settled.add(suspect.binding);
        problems.add(
            Problem.builder(
                    ProblemCode.NEAR_MISS,
                    suspect.binding.part.name,
                    (importer == null
                            ? "The query for every " + need.contract
                            : need.site + " of " + NearMisses.name(importer.part))
                        + " does not receive it, and no part imports it."
                        + remedy(suspect))
                .origin(suspect.binding.part.origin)
                .nearMiss(reason)
                .build());
      }
    }
    return problems;
  }

  private static String remedy(Suspect suspect) {
    return suspect.export != null
            && suspect.asker.need.contract.name.isEmpty()
            && !suspect.export.offer.contract.name.isEmpty()
        ? " Take the name off its export, unless the host asks for it by that name."
        : "";
  }

  private Set<Binding> received() {
    Set<Binding> received = new HashSet<>();
    List<PartImport> unwired = new ArrayList<>(queries);
    for (Binding binding : snapshot.listedBindings()) {
      for (int i = 0; i < binding.part.needs.size(); i++) {
        PartImport need = binding.part.needs.get(i);
        if (need.source == PartImport.Source.EXPORTS) {
          for (Match match : binding.wires(i)) {
            received.add(match.binding);
          }
          if (binding.wires(i).length == 0) {
            unwired.add(need);
          }
        }
      }
    }
    for (PartImport need : unwired) {
      for (Match match : snapshot.selectKnown(need)) {
        received.add(match.binding);
      }
    }
    return received;
  }

  /** Returns null if the difference looks deliberate. */
  private @Nullable String reason(Suspect suspect) {
    PartImport need = suspect.asker.need;
    Part part = suspect.binding.part;
    boolean getsNothing = snapshot.selectKnown(need).length == 0;
    if (suspect.binding.isRejected() || (part.eager && !getsNothing)) {
      return null;
    }
    if (suspect.export == null) {
      // Nobody outside a plug-in can ask for one of its classes, but a host can for its own.
      boolean unreachable =
          part.isFromPlugin()
              && part.offers.stream()
                  .allMatch(offer -> offer.contract.type.name.equals(part.type.name));
      boolean exportsOnly =
          part.offers.stream().allMatch(offer -> offer.role == PartExport.Role.EXPORT);
      return (unreachable || getsNothing)
              && exportsOnly
              && need.contract.name.isEmpty()
              && !NearMisses.exports(part, need.contract.type.name)
          ? NearMisses.notExported(part, need.contract.type)
          : null;
    }
    return seemsMeant(need, suspect.export, getsNothing)
        ? NearMisses.whyNot(need, suspect.export).orElse(null)
        : null;
  }

  private static boolean seemsMeant(PartImport need, Match export, boolean getsNothing) {
    ContractKey wanted = need.contract;
    ContractKey offered = export.offer.contract;
    Part part = export.binding.part;
    boolean mayBeAskedFor = !getsNothing && !part.isFromPlugin();
    if (!TypeMatching.sameClass(wanted.type, offered.type)) {
      return wanted.name.equals(offered.name) && offered.type.source() instanceof IsolatedLoader;
    }
    if (!wanted.name.equals(offered.name)) {
      if (!wanted.name.isEmpty() && !offered.name.isEmpty()) {
        return getsNothing && isMisspelt(wanted.name, offered.name);
      }
      // Texts and numbers go by their names, of which there are many.
      return !isValue(wanted.type)
          && (wanted.name.isEmpty() ? !mayBeAskedFor : getsNothing)
          && TypeMatching.accepts(wanted.type, offered.type);
    }
    if (!Selector.fitsType(need, export)) {
      return !offered.type.isParameterized();
    }
    // A filter by value is there to leave exports out.
    String unmet = export.offer.metadata.firstUnmet(need.conditions);
    return unmet == null
        ? !mayBeAskedFor
        : !mayBeAskedFor
            && (getsNothing || unmet.equals(need.mapKey))
            && !export.offer.metadata.asMap().containsKey(unmet.split("=", -1)[0].strip());
  }

  private static boolean isMisspelt(String wanted, String offered) {
    return wanted.equalsIgnoreCase(offered)
        || Spelling.distance(wanted, offered) <= Math.min(MOST_TYPING_ERRORS, wanted.length() / 4);
  }

  private static boolean isValue(TypeRef type) {
    return type.name.startsWith("java.lang.") && !type.is("java.lang.Runnable");
  }
}
