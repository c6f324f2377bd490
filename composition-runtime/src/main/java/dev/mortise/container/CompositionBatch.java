package dev.mortise.container;

import dev.mortise.Contract;
import dev.mortise.CreationPolicy;
import dev.mortise.internal.discovery.Contracts;
import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.report.Origin;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Existing objects and values to add to a container and remove from it in one change. Removals come
 * first. The container never closes these objects. Not thread-safe.
 */
public final class CompositionBatch {
  private static final Origin ORIGIN = Origin.of("a batch");

  /** An object in a container's batch. */
  record Entry(Part part, Supplier<@Nullable Object> object, boolean isValue) {
    boolean isWeak() {
      return part.kind == Part.Kind.BORROWED;
    }
  }

  private final List<Entry> added = new ArrayList<>();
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
    added.add(new Entry(part.build(), object, isValue));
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

  CompositionBatch copy() {
    CompositionBatch copy = new CompositionBatch();
    copy.added.addAll(added);
    copy.removedObjects.addAll(removedObjects);
    copy.removedContracts.addAll(removedContracts);
    return copy;
  }

  /** Returns the entries after this batch, without the weak values that have been collected. */
  List<Entry> applyTo(List<Entry> before) {
    List<Entry> entries = new ArrayList<>(before);
    for (Object object : removedObjects) {
      if (!entries.removeIf(entry -> entry.object.get() == object)) {
        throw new IllegalArgumentException(
            "The " + object.getClass().getName() + " to remove was not added by an earlier batch");
      }
    }
    for (ContractKey contract : removedContracts) {
      if (!entries.removeIf(
          entry -> entry.isValue && entry.part.offers.get(0).contract.equals(contract))) {
        throw new IllegalArgumentException("No earlier batch added a value for " + contract);
      }
    }
    entries.removeIf(entry -> entry.object.get() == null);
    entries.addAll(added);
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Entry entry : entries) {
      if (!seen.add(entry.isValue ? entry.part : entry.object.get())) {
        throw new IllegalArgumentException(
            "This " + entry.part.name + " is in the container already");
      }
    }
    return entries;
  }
}
