package dev.mortise.internal.binding;

import dev.mortise.definition.Cardinality;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides which parts are rejected and what the others receive (rules 8 to 11). */
final class Solver {
  private final Selector selector;

  Solver(Selector selector) {
    this.selector = selector;
  }

  /** Decides a part all of whose candidates are decided. */
  void decideAlone(Binding binding) {
    binding.rejection = Rejection.ofDeclaration(binding.part);
    if (binding.rejection != null) {
      return;
    }
    choose(binding);
    Rejection rejection = unmet(binding, false);
    binding.rejection = rejection != null ? rejection : unmet(binding, true);
    if (binding.rejection == null) {
      dropTies(binding);
      ScopeCheck.findScope(binding);
      binding.rejection = ScopeCheck.check(binding);
    }
  }

  /** Decides parts that might import each other. */
  void decideTogether(List<Binding> component) {
    // The outcome must not depend on the order of discovery.
    component.sort((a, b) -> Binding.compare(a.part, b.part));
    Map<Binding, Rejection> excluded = new HashMap<>();
    while (true) {
      for (Binding binding : component) {
        binding.rejection =
            excluded.containsKey(binding)
                ? excluded.get(binding)
                : Rejection.ofDeclaration(binding.part);
        binding.scoped = null;
      }
      List<Binding> available = rejectUnmet(component);
      available.forEach(Solver::dropTies);
      Map<Binding, Rejection> more = ScopeCheck.check(available);
      if (more.isEmpty()) {
        more = new Cycles(available).findIllegal();
      }
      if (more.isEmpty()) {
        return;
      }
      excluded.putAll(more);
    }
  }

  /** Applies rule 9 until nothing changes, and returns the parts that remain. */
  private List<Binding> rejectUnmet(List<Binding> component) {
    List<Binding> available = new ArrayList<>(component);
    while (true) {
      available.removeIf(Binding::isRejected);
      boolean anyMissing = false;
      for (Binding binding : available) {
        choose(binding);
        binding.rejection = unmet(binding, false);
        anyMissing |= binding.isRejected();
      }
      if (!anyMissing) {
        Map<Binding, Rejection> ambiguous = new Ambiguities(available).toReject();
        if (ambiguous.isEmpty()) {
          return available;
        }
        ambiguous.forEach((binding, rejection) -> binding.rejection = rejection);
      }
    }
  }

  private void choose(Binding binding) {
    binding.warnings = List.of();
    binding.wires = new Match[binding.candidates.length][];
    for (int i = 0; i < binding.wires.length; i++) {
      PartImport need = binding.part.needs.get(i);
      Match[] candidates = binding.candidates[i];
      if (need.source == PartImport.Source.DECLARER) {
        binding.wires[i] = candidates[0].binding.isRejected() ? Match.NONE : candidates;
      } else {
        binding.wires[i] = need.isBound() ? selector.select(need, candidates, binding) : Match.NONE;
      }
    }
  }

  /** Returns the first required import that has no match, or else a tie, as a rejection. */
  static @Nullable Rejection unmet(Binding binding, boolean ties) {
    for (int i = 0; i < binding.wires.length; i++) {
      PartImport need = binding.part.needs.get(i);
      Match[] wires = binding.wires[i];
      if ((ties ? wires.length > 1 : wires.length == 0) && isRequired(need)) {
        return ties
            ? Rejection.of(ProblemCode.AMBIGUOUS_EXPORT, need, wires)
            : Rejection.of(
                ProblemCode.MISSING_EXPORT,
                need,
                need.source == PartImport.Source.DECLARER ? binding.candidates[i] : Match.NONE);
      }
    }
    return null;
  }

  static boolean isRequired(PartImport need) {
    return need.cardinality == Cardinality.ONE && need.isBound();
  }

  private static void dropTies(Binding binding) {
    for (int i = 0; i < binding.wires.length; i++) {
      PartImport need = binding.part.needs.get(i);
      if (binding.wires[i].length == 0
          && need.absence == PartImport.Absence.PASSED_OVER
          && need.isBound()) {
        binding.warn(Rejection.of(ProblemCode.IGNORED_DECLARATION, need));
      }
      if (binding.wires[i].length > 1
          && binding.part.needs.get(i).cardinality == Cardinality.OPTIONAL) {
        binding.warn(
            Rejection.of(
                ProblemCode.AMBIGUOUS_OPTIONAL, binding.part.needs.get(i), binding.wires[i]));
        binding.wires[i] = Match.NONE;
      }
    }
  }
}
