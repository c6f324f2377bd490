package dev.mortise.container;

import dev.mortise.CreationPolicy;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.model.Need;
import dev.mortise.internal.model.Part;
import dev.mortise.report.ProblemCode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts one instance together, step by step: it asks for the imports of the constructor, constructs,
 * asks for the other imports, and sets them. The caller fetches each import, which keeps this off
 * the stack while dependencies are built.
 */
final class Assembly {
  private final Instance instance;
  private final Binding binding;
  private final List<Need> needs;
  private final Linkage linkage;
  private final @Nullable Object[] values;
  private boolean constructed;
  private int index = -1;

  Assembly(Instance instance, Binding binding, int depth) {
    if (depth > Activation.DEEPEST) {
      throw Failure.of(
          instance.cell,
          ProblemCode.TOO_DEEP,
          "It lies more than "
              + Activation.DEEPEST
              + " imports deep. Shorten the chain, or break it with Lazy.");
    }
    this.instance = instance;
    this.binding = binding;
    needs = binding.part.needs;
    values = new Object[needs.size()];
    linkage = Linkage.of(instance.cell, binding.part);
    instance.linkage = linkage;
    instance.provisional = binding != instance.cell.published();
  }

  /**
   * Does all that is possible now, and returns the index of the import needed next, or -1 at the
   * end.
   */
  int nextImport() {
    while (true) {
      while (++index < values.length) {
        Need need = needs.get(index);
        if ((need.prerequisite || need.source == Need.Source.DECLARER) != constructed) {
          return index;
        }
      }
      if (constructed) {
        linkage.inject(instance.object(), values, instance.cell, null);
        return -1;
      }
      construct();
      constructed = true;
      index = -1;
    }
  }

  Need need(int i) {
    return needs.get(i);
  }

  Match[] wires(int i) {
    return binding.wires(i);
  }

  boolean isPlain(int i) {
    Need need = needs.get(i);
    return need.source == Need.Source.EXPORTS
        && (!need.recompose || need.cardinality == Cardinality.LIVE);
  }

  void accept(@Nullable Object value) {
    values[index] = value;
  }

  @Nullable Object special(Activation activation, int i) {
    Need need = needs.get(i);
    return switch (need.source) {
      case CONSTANT -> need.constant;
      case DECORATED -> instance.decorated;
      case DECLARER -> declarer(activation, need, wires(i)[0]);
      case EXPORTS -> recomposition().receiveFirst(i);
    };
  }

  private @Nullable Object declarer(Activation activation, Need need, Match declarer) {
    if (!need.isEager()) {
      return need.wrapper == Need.Wrapper.FACTORY
          ? new DeferredExport.Factory<>(declarer, need, instance, instance.scope)
          : null;
    }
    Part declaring = declarer.binding.part;
    if (declaring.isOpenGeneric()) {
      throw Failure.of(
          instance.cell,
          ProblemCode.INVALID_DECLARATION,
          "Its class is an open generic, so it must be static.");
    }
    // Asked for a new value, a member that leaves the choice open asks for a new instance of its
    // class.
    boolean fresh =
        need.takesNew(declaring)
            || (instance.isNew()
                && binding.part.policy == CreationPolicy.ANY
                && declaring.policy == CreationPolicy.ANY);
    return activation.instance(declarer.binding, fresh, instance, instance.scope).object();
  }

  private Recomposition recomposition() {
    Recomposition recomposition = instance.recomposition;
    if (recomposition == null) {
      recomposition = new Recomposition(instance, binding, values);
      instance.recomposition = recomposition;
    }
    return recomposition;
  }

  private void construct() {
    Object value = linkage.create(values, instance);
    instance.closesValue = linkage.mustClose(value, values);
    instance.value = value;
    if (instance.claim != null) {
      instance.claim.lendable = true;
    }
  }
}
