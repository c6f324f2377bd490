package dev.mortise.internal.activation;

import dev.mortise.CompositionException;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.invoke.Retry;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedContainer;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.lifetime.Scope;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns the matches of an import into the value that its field or parameter takes. */
public final class Delivery {
  private Delivery() {}

  static Object value(
      Activation activation,
      ManagedContainer container,
      PartImport need,
      Match[] wires,
      Owner owner,
      @Nullable Scope scope) {
    if (need.cardinality == Cardinality.ONE && need.isEager()) {
      return built(activation, need, wires[0], owner, scope);
    }
    if (need.cardinality == Cardinality.LIVE) {
      return container.newLive(need, owner, scope);
    }
    @Nullable Object[] elements = new Object[wires.length];
    try {
      for (int i = 0; i < wires.length; i++) {
        elements[i] = element(activation, container, need, wires[i], owner, scope);
      }
      return gather(need, wires, elements);
    } catch (Failure failure) {
      // Nobody receives the new instances that were built so far (rule 14).
      for (int i = wires.length - 1; i >= 0; i--) {
        Object element = elements[i];
        if (element != null && need.takesNew(wires[i].binding.part)) {
          owner.release(element);
        }
      }
      throw failure;
    }
  }

  /**
   * Returns one value, or null if it fails to start and a many-import can do without it (rule 14).
   */
  public static @Nullable Object element(
      Activation activation,
      ManagedContainer container,
      PartImport need,
      Match match,
      Owner owner,
      @Nullable Scope scope) {
    if (!need.isEager()) {
      return DeferredExport.of(match, need, owner, scope);
    }
    Problem earlier = ManagedPart.of(match.binding).failure;
    try {
      return built(activation, need, match, owner, scope);
    } catch (Failure failure) {
      if (need.cardinality != Cardinality.ONE && isOfCollectedValue(failure, match)) {
        return null;
      }
      if (need.cardinality == Cardinality.ONE || need.cardinality == Cardinality.OPTIONAL) {
        throw failure;
      }
      leaveOut(container, ManagedPart.of(match.binding), failure, earlier);
      return null;
    }
  }

  /** A weak value stays bound after it is collected, for as long as another change has the turn. */
  private static boolean isOfCollectedValue(Failure failure, Match match) {
    Part part = match.binding.part;
    ManagedPart managed = ManagedPart.of(match.binding);
    return failure.isFromRace()
        && part.kind == Part.Kind.BORROWED
        && part.batch
        && !managed.isShut()
        && !managed.container.isClosed();
  }

  /** Reports a part that a collection goes without; or throws, if going without is not allowed. */
  public static void leaveOut(
      ManagedContainer container, ManagedPart part, Failure failure, @Nullable Problem earlier) {
    if (container.isStrict() || failure.isFromRace() || Thread.currentThread().isInterrupted()) {
      throw failure;
    }
    report(part, failure, earlier);
  }

  /** Reports a part that has failed to start, where no caller is told. */
  public static void report(ManagedPart part, Failure failure, @Nullable Problem earlier) {
    part.failure = failure.problem();
    // A Live asks again at each use, and must not flood the log.
    if (earlier == null || !earlier.toString().equals(failure.problem().toString())) {
      Log.problem(failure.problem());
    }
  }

  private static Object built(
      Activation activation, PartImport need, Match match, Owner owner, @Nullable Scope scope) {
    Instance instance =
        activation.instance(match.binding, need.takesNew(match.binding.part), owner, scope);
    return exported(activation.view(), instance, match.index, owner, true);
  }

  /**
   * Returns an instance's object as an importer receives it.
   *
   * @param kept whether the importer holds on to it, and so to its wrappers or its lack of them
   */
  static Object exported(View view, Instance instance, int export, Owner importer, boolean kept) {
    ManagedPart part = instance.part;
    for (Retry retry = new Retry(); ; ) {
      Object value =
          part.container.exported(instance, export, importer, view.comingWrappers(part.container));
      if (!kept || value != instance.value || !importer.isFixedImporter()) {
        return value;
      }
      // A guard that is just arriving either sees this mark, or is seen by the next round.
      if (!part.isImportedBare(export)) {
        part.setImportedBare(export, true);
      }
      Publication.awaitEnd();
      if (!retry.wasOvertaken()) {
        return value;
      }
    }
  }

  /** Puts the values, of which some may be missing, into the shape of the import. */
  static Object gather(PartImport need, Match[] wires, @Nullable Object[] elements) {
    List<Object> present = present(need, wires, elements);
    if (need.cardinality == Cardinality.ONE) {
      return present.get(0);
    }
    if (need.cardinality == Cardinality.OPTIONAL) {
      return present.isEmpty() ? Optional.empty() : Optional.of(present.get(0));
    }
    if (need.gathering == PartImport.Gathering.LIST) {
      return Collections.unmodifiableList(present);
    }
    if (need.gathering == PartImport.Gathering.SET) {
      return Collections.unmodifiableSet(new LinkedHashSet<>(present));
    }
    // An array is made when the member's type is known; see Linkage.
    return need.gathering == PartImport.Gathering.ARRAY ? present : keyed(need, wires, elements);
  }

  /** Returns the values that are there, in the order that the importer gets them in. */
  public static List<Object> present(PartImport need, Match[] wires, @Nullable Object[] elements) {
    int lent = 0;
    for (Match wire : wires) {
      lent += wire.binding.part.lender == null ? 0 : 1;
    }
    @Nullable Object[] ordered = lent > 1 ? elements.clone() : elements;
    if (lent > 1) {
      LentObjects.rank(need, wires, ordered);
    }
    List<Object> present = new ArrayList<>(elements.length);
    for (Object element : ordered) {
      if (element != null) {
        present.add(element);
      }
    }
    return present;
  }

  private static Map<Object, Object> keyed(
      PartImport need, Match[] wires, @Nullable Object[] elements) {
    Map<Object, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < wires.length; i++) {
      ManagedPart part = ManagedPart.of(wires[i].binding);
      try {
        for (Object key :
            elements[i] == null
                ? List.of()
                : wires[i].offer.metadata.valuesAs(need.mapKey, need.mapKeyType)) {
          map.putIfAbsent(key, elements[i]);
        }
      } catch (CompositionException unfitKey) {
        leaveOut(
            part.container,
            part,
            Failure.of(
                part,
                ProblemCode.INVALID_DECLARATION,
                unfitKey.getMessage() + ", so it cannot key " + need.site + "."),
            part.failure);
      }
    }
    return Collections.unmodifiableMap(map);
  }
}
