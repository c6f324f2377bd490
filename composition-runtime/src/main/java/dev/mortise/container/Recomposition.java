package dev.mortise.container;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps the {@code recompose = true} imports of one instance up to date (rule 21). */
final class Recomposition {
  /** One value in an import, with the owner of whatever was built for it. */
  private record Element(Cell cell, PartExport offer, Object value, Owner owner) {}

  private static final class ElementOwner extends Owner {
    ElementOwner(Instance importer) {
      super(importer);
    }

    @Override
    boolean isFixedImporter() {
      return true;
    }
  }

  private final Instance instance;
  private final @Nullable Object[] values;
  private final Map<Integer, List<Element>> elements = new ConcurrentHashMap<>();
  private volatile Binding applied;

  Recomposition(Instance instance, Binding binding, @Nullable Object[] values) {
    this.instance = instance;
    this.applied = binding;
    this.values = values;
  }

  /** Begins to follow an import, as part of the instance's activation. */
  void follow(int index) {
    elements.put(index, new ArrayList<>());
  }

  Owner newElementOwner() {
    return new ElementOwner(instance);
  }

  void addFirstValue(int index, Match wire, Object value, Owner owner) {
    Objects.requireNonNull(elements.get(index))
        .add(new Element(Cell.of(wire.binding), wire.offer, value, owner));
  }

  /**
   * Builds the values that a new binding calls for, and sets none yet.
   *
   * @param stale the parts whose new instances must not be kept, as their own imports have changed
   */
  Update prepare(Binding next, Set<Cell> stale) {
    Update update = new Update(next, stale);
    for (int index : new TreeSet<>(elements.keySet())) {
      try {
        List<Element> received = update.receive(index);
        if (!isSame(received, elements.getOrDefault(index, List.of()))) {
          update.changed.put(index, received);
        }
      } catch (Failure failure) {
        update.discard();
        throw failure.through(instance.cell.name, instance.cell.origin, next.part.needs.get(index));
      }
    }
    return update;
  }

  /** Follows a change that came while the instance was being built, too late to be planned for. */
  void catchUp() {
    for (Binding current = instance.cell.published();
        current != null && current != applied && !instance.isClosed();
        current = instance.cell.published()) {
      try {
        prepare(current, Set.of()).apply();
      } catch (Failure failure) {
        if (!failure.isFromRace() || instance.cell.published() == current) {
          report(failure);
          return;
        }
      }
    }
  }

  private void report(Failure failure) {
    if (!instance.isClosed()) {
      instance.cell.failure = failure.problem();
      Log.problem(failure.problem());
    }
  }

  private static boolean isSame(List<Element> first, List<Element> second) {
    boolean same = first.size() == second.size();
    for (int i = 0; same && i < first.size(); i++) {
      same = first.get(i).owner == second.get(i).owner;
    }
    return same;
  }

  /** New values for the imports, built and waiting to be set. */
  final class Update {
    private final Binding from = applied;
    private final Binding next;
    private final Set<Cell> stale;
    private final Map<Integer, List<Element>> changed = new HashMap<>();
    private final Map<Integer, Object> newValues = new HashMap<>();
    private final List<Owner> built = new ArrayList<>();

    private Update(Binding next, Set<Cell> stale) {
      this.next = next;
      this.stale = stale;
    }

    private List<Element> receive(int index) {
      PartImport need = next.part.needs.get(index);
      Match[] wires = next.wires(index);
      Map<Object, Element> before = new HashMap<>();
      for (Element element : elements.getOrDefault(index, List.of())) {
        before.put(List.of(element.cell, element.offer), element);
      }
      List<Element> received = new ArrayList<>();
      @Nullable Object[] each = new Object[wires.length];
      for (int i = 0; i < wires.length; i++) {
        Cell cell = Cell.of(wires[i].binding);
        Element element =
            stale.contains(cell) && Restarts.holdsNewInstance(need, wires[i])
                ? null
                : before.get(List.of(cell, wires[i].offer));
        element = element != null ? element : build(need, wires[i]);
        if (element != null) {
          received.add(element);
          each[i] = element.value;
        }
      }
      newValues.put(index, Delivery.gather(need, wires, each));
      return received;
    }

    private @Nullable Element build(PartImport need, Match wire) {
      Owner owner = newElementOwner();
      built.add(owner);
      Activation activation = Activation.enter();
      try {
        Object value =
            Delivery.element(activation, instance.cell.home, need, wire, owner, instance.scope);
        return value == null ? null : new Element(Cell.of(wire.binding), wire.offer, value, owner);
      } finally {
        activation.exit();
      }
    }

    /** Sets the imports that changed, notifies the instance once, and closes what it has let go. */
    void apply() {
      Set<Owner> dropped = new HashSet<>();
      synchronized (Recomposition.this) {
        Object target = instance.value;
        Linkage linkage = instance.linkage;
        if (applied != from || target == null || linkage == null) {
          dropped.addAll(built);
        } else {
          applied = next;
          changed.forEach(
              (index, received) -> {
                Objects.requireNonNull(elements.put(index, received))
                    .forEach(element -> dropped.add(element.owner));
                received.forEach(element -> dropped.remove(element.owner));
                values[index] = newValues.get(index);
              });
          set(target, linkage);
        }
      }
      dropped.forEach(Owner::close);
    }

    private void set(Object target, Linkage linkage) {
      try {
        if (!changed.isEmpty()) {
          linkage.inject(target, values, instance.cell, changed.keySet());
          linkage.notifySatisfied(target, instance.cell);
        }
      } catch (Failure failure) {
        report(failure);
      }
    }

    void discard() {
      built.forEach(Owner::close);
    }
  }
}
