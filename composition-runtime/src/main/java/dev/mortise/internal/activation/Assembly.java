package dev.mortise.internal.activation;

import dev.mortise.CreationPolicy;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.invoke.Linkage;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.lifetime.Scope;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts one instance together, step by step: it asks for the imports of the constructor, constructs,
 * asks for the other imports, and sets them. The caller fetches each instance that it asks for, so
 * a chain of imports is a list of these on the heap, and takes no stack.
 */
final class Assembly {
  final Instance instance;

  /** The assembly that asked for this one's instance. */
  final @Nullable Assembly outer;

  // What the activation restores when this ends.
  int pendingBefore;
  int lowestBefore;

  private final View view;
  private final Binding binding;
  private final List<PartImport> needs;
  private final Linkage linkage;
  private final @Nullable Object[] values;
  private boolean constructed;

  // Where it stands: at one wire of one import, whose elements are gathered unless it is a plain
  // one.
  private int index = -1;
  private int wire;
  private @Nullable Object @Nullable [] elements;
  private Owner asker;
  private @Nullable Problem earlierFailure;

  Assembly(View view, Instance instance, Binding binding, @Nullable Assembly outer) {
    this.view = view;
    this.instance = instance;
    this.binding = binding;
    this.outer = outer;
    asker = instance;
    needs = binding.part.needs;
    values = new Object[needs.size()];
    linkage = instance.part.linkage(binding.part);
    instance.linkage = linkage;
  }

  /**
   * Does all that is possible now, and returns the part whose instance is needed next, or null at
   * the end.
   */
  @Nullable Binding nextPart() {
    while (elements != null || nextImport()) {
      if (elements == null ? startImport() : nextElement(elements)) {
        return match().binding;
      }
    }
    return null;
  }

  /** Returns whom a new instance of that part belongs to. */
  Owner asker() {
    return asker;
  }

  /** Returns whether that part's instance is to be a new one. */
  boolean wantsNew() {
    PartImport need = needs.get(index);
    Part part = match().binding.part;
    // Asked for a new value, a member that leaves the choice open asks for a new instance of its
    // class.
    return need.takesNew(part)
        || (need.source == PartImport.Source.DECLARER
            && instance.isNew()
            && binding.part.policy == CreationPolicy.ANY
            && part.policy == CreationPolicy.ANY);
  }

  void accept(Instance found) {
    try {
      take(
          needs.get(index).source == PartImport.Source.DECLARER
              ? found.object()
              : Delivery.exported(view, found, match().index, asker, true));
    } catch (Failure failure) {
      goWithout(failure);
    }
  }

  /** Leaves a part that failed out of a many-import; any other import fails with it (rule 14). */
  void goWithout(Failure failure) {
    if (needs.get(index).cardinality != Cardinality.MANY) {
      throw blamed(failure);
    }
    try {
      Delivery.leaveOut(
          instance.part.container, ManagedPart.of(match().binding), failure, earlierFailure);
    } catch (Failure fatal) {
      throw blamed(fatal);
    }
  }

  private Failure blamed(Failure failure) {
    return failure.through(instance.part, needs.get(index));
  }

  private Match match() {
    return binding.wires(index)[wire];
  }

  /** Moves to the next import, constructing or wiring the object when it has what that takes. */
  private boolean nextImport() {
    while (true) {
      while (++index < values.length) {
        PartImport need = needs.get(index);
        if ((need.prerequisite || need.source == PartImport.Source.DECLARER) != constructed) {
          return true;
        }
      }
      if (constructed) {
        linkage.inject(instance.object(), values, instance.part, null);
        return false;
      }
      construct();
      constructed = true;
      index = -1;
    }
  }

  /** Returns whether the import needs just the instance of its one wire. */
  private boolean startImport() {
    PartImport need = needs.get(index);
    wire = 0;
    asker = instance;
    if (need.source == PartImport.Source.DECLARER) {
      return startDeclarer(need);
    }
    if (need.source != PartImport.Source.EXPORTS) {
      values[index] =
          need.source == PartImport.Source.CONSTANT ? need.constant : instance.decorated;
    } else if (need.cardinality == Cardinality.ONE && need.isEager() && !need.recompose) {
      return true;
    } else if (need.cardinality == Cardinality.LIVE) {
      values[index] = instance.part.container.newLive(need, instance, instance.scope);
    } else {
      elements = new Object[binding.wires(index).length];
      wire = -1;
      if (need.recompose) {
        recomposition().follow(index);
      }
    }
    return false;
  }

  private boolean startDeclarer(PartImport need) {
    if (need.wrapper == PartImport.Wrapper.FACTORY) {
      values[index] = new DeferredExport.Factory<>(match(), need, instance, instance.scope);
    } else if (need.isEager() && match().binding.part.isOpenGeneric()) {
      throw Failure.of(
          instance.part,
          ProblemCode.INVALID_DECLARATION,
          "Its class is an open generic, so it must be static.");
    }
    return need.isEager();
  }

  /** Returns whether the next element needs an instance; after the last, gathers them. */
  private boolean nextElement(@Nullable Object[] gathered) {
    PartImport need = needs.get(index);
    if (++wire == gathered.length) {
      elements = null;
      try {
        values[index] = Delivery.gather(need, binding.wires(index), gathered);
      } catch (Failure failure) {
        throw blamed(failure);
      }
      return false;
    }
    asker = need.recompose ? recomposition().newElementOwner() : instance;
    if (!need.isEager()) {
      take(DeferredExport.of(match(), need, asker, instance.scope));
      return false;
    }
    earlierFailure = ManagedPart.of(match().binding).failure;
    return true;
  }

  private void take(Object value) {
    if (elements == null) {
      values[index] = value;
      return;
    }
    elements[wire] = value;
    if (needs.get(index).recompose) {
      recomposition().addFirstValue(index, match(), value, asker);
    }
  }

  private RecomposedImports recomposition() {
    RecomposedImports recomposition = RecomposedImports.of(instance);
    if (recomposition == null) {
      recomposition = new RecomposedImports(instance, binding, values);
      instance.recomposer = recomposition;
    }
    return recomposition;
  }

  private void construct() {
    Part part = binding.part;
    Object value =
        part.kind == Part.Kind.SCOPE_VALUE
            ? scopeValue(part)
            : linkage.create(
                values,
                part.kind == Part.Kind.PER_CALL ? ScopedCalls.maker(part) : part.maker,
                instance.part);
    instance.closesValue = linkage.mustClose(value, values);
    instance.value = value;
    if (instance.claim != null) {
      instance.claim.lendable = !view.isTentative(instance);
    }
  }

  private Object scopeValue(Part part) {
    Scope scope = instance.scope;
    List<Match> given =
        scope == null || scope.nearest(part.scope) == null
            ? List.of()
            : scope.valuesOf(part.offers.get(0).contract);
    if (given.isEmpty()) {
      throw Failure.of(
          instance.part,
          ProblemCode.SCOPE_NOT_OPEN,
          "It is a value of the scope \""
              + part.scope
              + "\". Open that scope, and give it one with addValue.");
    }
    return Activation.obtain(given.get(0).binding, false, instance, scope).object();
  }
}
