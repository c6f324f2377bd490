package dev.mortise.container;

import dev.mortise.Contract;
import dev.mortise.CreationPolicy;
import dev.mortise.internal.discovery.Contracts;
import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.recomposition.Batch;
import dev.mortise.report.Origin;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Existing objects and values to add to a container and remove from it in one change. Removals come
 * first. The container never closes these objects. Not thread-safe.
 */
public final class CompositionBatch {
  private static final Origin ORIGIN = Origin.of("a batch");

  private final List<Batch.Entry> added = new ArrayList<>();
  private final List<Object> removedObjects = new ArrayList<>();
  private final List<ContractKey> removedContracts = new ArrayList<>();

  /** Creates an empty batch. */
  public CompositionBatch() {}

  /** Adds an object whose imports are to be set and whose exports are to be offered. */
  public CompositionBatch addPart(Object object) {
    Part.Draft part = Interpreter.reflecting().existing(object.getClass(), ORIGIN);
    part.maker = none -> object;
    for (int i = 0; i < part.members.size(); i++) {
      Part.Draft member = part.members.get(i).toDraft();
      member.batch = true;
      part.members.set(i, member.build());
    }
    return add(part, () -> object, false);
  }

  /** Adds a value under a contract. Its annotations are ignored. */
  public <T> CompositionBatch addValue(Contract<T> contract, T value) {
    return add(
        Part.Draft.made(Part.Kind.GIVEN, offerOf(contract, value), ORIGIN, none -> value),
        () -> value,
        true);
  }

  /** Adds a value that disappears from the container once nothing else refers to it. */
  public <T> CompositionBatch addWeakValue(Contract<T> contract, T value) {
    WeakReference<Object> reference = new WeakReference<>(value);
    return add(
        Part.Draft.made(
            Part.Kind.BORROWED, offerOf(contract, value), ORIGIN, none -> reference.get()),
        reference::get,
        true);
  }

  /** Removes the very object that an earlier batch added, as a part or as a value. */
  public CompositionBatch removePart(Object object) {
    removedObjects.add(Objects.requireNonNull(object, "object"));
    return this;
  }

  /** Removes the values that earlier batches added under a contract. */
  public CompositionBatch removeValue(Contract<?> contract) {
    removedContracts.add(Contracts.keyOf(contract));
    return this;
  }

  private CompositionBatch add(
      Part.Draft part, Supplier<@Nullable Object> object, boolean isValue) {
    part.batch = true;
    part.policy = CreationPolicy.SHARED;
    added.add(new Batch.Entry(part.build(), object, isValue));
    return this;
  }

  static PartExport offerOf(Contract<?> contract, Object value) {
    ContractKey key = Contracts.keyOf(contract);
    if (!key.type.load().isInstance(Objects.requireNonNull(value, "value"))) {
      throw new IllegalArgumentException(
          "A " + value.getClass().getName() + " is no value for " + contract);
    }
    return new PartExport(key, 0, MetadataMap.EMPTY);
  }

  Batch frozen() {
    return new Batch(
        List.copyOf(added), List.copyOf(removedObjects), List.copyOf(removedContracts));
  }
}
