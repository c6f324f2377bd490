package dev.mortise.internal.binding;

import dev.mortise.CreationPolicy;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps a shared part from capturing a scoped one, which it would outlive (rule 11). */
final class ScopeCheck {
  private ScopeCheck() {}

  static Map<Binding, Rejection> check(List<Binding> component) {
    boolean changed = true;
    while (changed) {
      changed = false;
      for (Binding binding : component) {
        changed |= binding.scoped == null && findScope(binding);
      }
    }
    Map<Binding, Rejection> rejected = new HashMap<>();
    for (Binding binding : component) {
      Rejection rejection = check(binding);
      if (rejection != null) {
        rejected.put(binding, rejection);
      }
    }
    return rejected;
  }

  /**
   * Notes the scoped part that a new or scoped instance needs, and returns whether there is one.
   */
  static boolean findScope(Binding binding) {
    if (!binding.part.scope.isEmpty()) {
      binding.scoped = binding;
    }
    for (int i = 0;
        i < binding.wires.length
            && binding.scoped == null
            && binding.part.policy == CreationPolicy.NON_SHARED;
        i++) {
      PartImport need = binding.part.needs.get(i);
      if (need.cardinality != Cardinality.MANY
          && binding.wires[i].length == 1
          && needsOpenScope(need, binding.wires[i][0])) {
        binding.scoped = binding.wires[i][0].binding.scoped;
      }
    }
    return binding.scoped != null;
  }

  /**
   * Rejects a shared part that requires a scope, and takes scoped parts out of its other imports.
   */
  static @Nullable Rejection check(Binding binding) {
    if (binding.part.policy == CreationPolicy.NON_SHARED || !binding.part.scope.isEmpty()) {
      return null;
    }
    for (int i = 0; i < binding.wires.length; i++) {
      for (Match match : binding.wires[i]) {
        if (match.binding.scoped == null || !needsOpenScope(binding.part.needs.get(i), match)) {
          continue;
        }
        PartImport need = binding.part.needs.get(i);
        if (need.cardinality == Cardinality.ONE) {
          return Rejection.of(ProblemCode.SCOPE_MISMATCH, need, match);
        }
        binding.warn(Rejection.of(ProblemCode.SCOPED_LEFT_OUT, need, match));
        List<Match> others = new ArrayList<>(List.of(binding.wires[i]));
        others.remove(match);
        binding.wires[i] = others.toArray(Match.NONE);
      }
    }
    return null;
  }

  private static boolean needsOpenScope(PartImport need, Match match) {
    // Another container opens that scope, so all that matters is not to keep the object.
    if (match.binding.needsLentScope()) {
      return need.keepsItsValue() && (need.isEager() || need.source != PartImport.Source.DECLARER);
    }
    if (need.wrapper == PartImport.Wrapper.FACTORY) {
      return match.binding.scoped != null
          && need.opensScope.isEmpty()
          && match.binding.part.scope.isEmpty();
    }
    return match.binding.scoped != null
        && (need.isEager() || need.source != PartImport.Source.DECLARER);
  }
}
