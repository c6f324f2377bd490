package dev.mortise.internal.query;

import dev.mortise.CompositionException;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.activation.Activation;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Explainer;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.invoke.Linkage;
import dev.mortise.internal.invoke.Retry;
import dev.mortise.internal.lifetime.ManagedContainer;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.lifetime.Scope;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sets the imports of an object that the container did not build and does not keep (rule 17). */
final class OutsideObject {
  private static final Shapes ALL_IMPORTS = new Shapes(true);
  private static final Shapes WITHOUT_INJECT = new Shapes(false);

  /** Each value refers to its key's own loader and above, so this keeps no plug-in loaded. */
  private static final class Shapes extends ClassValue<Shape> {
    private final boolean withInject;

    Shapes(boolean withInject) {
      this.withInject = withInject;
    }

    @Override
    protected Shape computeValue(Class<?> type) {
      Part part = Interpreter.reflecting().outside(type, withInject);
      return new Shape(part, new Linkage(part));
    }
  }

  private record Shape(Part part, Linkage linkage) {}

  private final Object object;
  private final Queries queries;
  private final Shape shape;

  OutsideObject(Object object, Queries queries, boolean withInject) {
    this.object = object;
    this.queries = queries;
    this.shape = (withInject ? ALL_IMPORTS : WITHOUT_INJECT).get(object.getClass());
  }

  void satisfy(ManagedContainer container, Owner owner, @Nullable Scope scope) {
    for (Retry retry = new Retry(); ; ) {
      State state = queries.state();
      Owner built = new Owner(owner);
      try {
        satisfy(container, state, built, scope);
        return;
      } catch (Failure failure) {
        built.close();
        if (!retry.wasOvertaken(failure)) {
          throw new CompositionException(
              "Cannot satisfy the imports of " + failure.problem(), failure.getCause());
        }
      }
    }
  }

  private void satisfy(
      ManagedContainer container, State state, Owner owner, @Nullable Scope scope) {
    Part part = shape.part;
    ManagedPart managed = ManagedPart.of(Binding.standalone(part, container));
    if (!part.faults.isEmpty()) {
      throw Failure.of(managed, part.faults.get(0).code(), part.faults.get(0).message());
    }
    List<Match[]> wires = new ArrayList<>();
    for (PartImport need : part.needs) {
      Match[] found =
          need.isBound() ? queries.withScopeValues(need, state.snapshot.select(need)) : Match.NONE;
      if (need.cardinality == Cardinality.ONE && found.length != 1) {
        throw new Failure(new Explainer(state.snapshot).whyUnmet(part.name, need, found), null);
      }
      wires.add(need.cardinality == Cardinality.OPTIONAL && found.length > 1 ? Match.NONE : found);
    }
    @Nullable Object[] values = new Object[wires.size()];
    for (int i = 0; i < values.length; i++) {
      try {
        values[i] = Activation.receive(container, part.needs.get(i), wires.get(i), owner, scope);
      } catch (Failure failure) {
        throw failure.through(managed, part.needs.get(i));
      }
    }
    shape.linkage.inject(object, values, managed, null);
    shape.linkage.notifySatisfied(object, managed);
  }
}
