package dev.mortise.internal.recomposition;

import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.Part;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Existing objects to add to a container and to remove from it. Immutable. */
public record Batch(
    List<Entry> added, List<Object> removedObjects, List<ContractKey> removedValues) {
  static final Batch EMPTY = new Batch(List.of(), List.of(), List.of());

  /** An object in a container's batch. */
  public record Entry(Part part, Supplier<@Nullable Object> object, boolean isValue) {
    boolean isWeak() {
      return part.kind == Part.Kind.BORROWED;
    }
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
    for (ContractKey contract : removedValues) {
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
