package dev.mortise.internal.activation;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Task;
import dev.mortise.internal.concurrent.Worker;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.invoke.Linkage;
import dev.mortise.internal.invoke.Retry;
import dev.mortise.internal.lifetime.Closing;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the {@code recompose = true} imports of one instance up to date (rule 21).
 *
 * <p>A change builds the new values, and queues them when it is published. They are set outside its
 * turn, in the order of the changes, by one thread at a time.
 */
public final class RecomposedImports implements Instance.Recomposer {
  /** Behind a callback that hangs, more than so many updates are taken together. */
  private static final int MOST_QUEUED = 32;

  /** One value in an import, with the owner of whatever was built for it. */
  private record Element(ManagedPart part, PartExport export, Object value, Owner owner) {}

  /** The imports as they are once all queued updates are set. */
  private record Planned(Binding binding, Map<Integer, List<Element>> elements) {}

  private static final class ElementOwner extends Owner {
    ElementOwner(Instance importer) {
      super(importer);
    }

    @Override
    public boolean isFixedImporter() {
      return true;
    }
  }

  private final Instance instance;
  private final @Nullable Object[] values;
  private final Claim setting = new Claim();

  // Written under the lock.
  private final Deque<Update> queue = new ArrayDeque<>(1);
  private volatile Planned planned;

  RecomposedImports(Instance instance, Binding binding, @Nullable Object[] values) {
    this.instance = instance;
    this.planned = new Planned(binding, new TreeMap<>());
    this.values = values;
  }

  public static @Nullable RecomposedImports of(Instance instance) {
    return (RecomposedImports) instance.recomposer;
  }

  @Override
  public Claim setting() {
    return setting;
  }

  /** Begins to follow an import, as part of the instance's activation. */
  void follow(int index) {
    planned.elements.put(index, new ArrayList<>());
  }

  Owner newElementOwner() {
    return new ElementOwner(instance);
  }

  void addFirstValue(int index, Match wire, Object value, Owner owner) {
    Objects.requireNonNull(planned.elements.get(index))
        .add(new Element(ManagedPart.of(wire.binding), wire.offer, value, owner));
  }

  /**
   * Builds the values that a new binding calls for, and sets none yet.
   *
   * @param outdated says which values must not be kept, although their exports stay
   */
  public Update prepare(Binding next, BiPredicate<PartImport, Match> outdated) {
    Update update = new Update(next);
    Activation activation = Activation.enter();
    try {
      for (int index : update.from.elements.keySet()) {
        try {
          update.receive(activation, index, outdated);
        } catch (Failure failure) {
          update.built.forEach(owner -> activation.view().discard(owner, failure.isFromRace()));
          throw failure.through(instance.part, next.part.needs.get(index));
        }
      }
    } finally {
      activation.exit();
    }
    return update;
  }

  /** Follows a change that came while the instance was being built, too late to be planned for. */
  @Override
  public void catchUp() {
    for (Retry retry = new Retry(); !instance.isClosed(); ) {
      Binding current = instance.part.bindingIfOpen();
      Planned from = planned;
      if (current == null || current == from.binding) {
        break;
      }
      try {
        Update update = prepare(current, (need, wire) -> false);
        update.enqueue(unused -> Closing.start(unused).await(Claim.MOMENT_NANOS));
      } catch (Failure failure) {
        if (!retry.wasOvertaken(failure)) {
          report(failure);
          break;
        }
      }
    }
    setQueued();
  }

  /** Replaces the values of some parts whose instances were closed, though they stay. */
  public void renew(Set<ManagedPart> parts) {
    try {
      prepare(planned.binding, (need, wire) -> parts.contains(ManagedPart.of(wire.binding)))
          .enqueue(unused -> Closing.start(unused).await(Claim.MOMENT_NANOS))
          .run();
    } catch (Failure failure) {
      if (!failure.isFromRace()) {
        report(failure);
      }
    }
  }

  /** If another thread's callback takes long, that thread sets the rest when it returns. */
  private void setQueued() {
    // A callback may itself make a change, and expects to find the result.
    boolean nested = setting.isHeldBy(Worker.current());
    while (hasQueued()
        && (nested
            || setting.take(null, Claim.Cost.NONE, Claim.MOMENT_NANOS) == Claim.Outcome.DONE)) {
      try {
        for (Update update = nextQueued(); update != null; update = nextQueued()) {
          update.set();
        }
      } finally {
        if (!nested) {
          setting.handOver();
        }
      }
    }
  }

  private synchronized boolean hasQueued() {
    return !queue.isEmpty();
  }

  private synchronized @Nullable Update nextQueued() {
    return queue.poll();
  }

  private void report(Failure failure) {
    if (!instance.isClosed()) {
      instance.part.failure = failure.problem();
      Log.problem(failure.problem());
    }
  }

  /** New values for the imports, built and waiting to be set. */
  public final class Update {
    private final Planned from = planned;
    private final Planned to;
    private final Map<Integer, Object> changed = new HashMap<>();
    private final List<Owner> built = new ArrayList<>();
    private final Set<Owner> dropped = new LinkedHashSet<>();
    private Consumer<List<Owner>> whenSet = unused -> {};

    private Update(Binding next) {
      to = new Planned(next, new TreeMap<>());
    }

    /** Returns the owners of the new values, which are to be closed if this is never queued. */
    public List<Owner> built() {
      return built;
    }

    private void receive(
        Activation activation, int index, BiPredicate<PartImport, Match> outdated) {
      PartImport need = to.binding.part.needs.get(index);
      Match[] wires = to.binding.wires(index);
      List<Element> before = from.elements.getOrDefault(index, List.of());
      Map<Object, Element> reusable = new HashMap<>();
      for (Element element : before) {
        reusable.put(List.of(element.part, element.export), element);
        dropped.add(element.owner);
      }
      List<Element> received = new ArrayList<>();
      @Nullable Object[] each = new Object[wires.length];
      boolean same = true;
      for (int i = 0; i < wires.length; i++) {
        Match wire = wires[i];
        Element element =
            outdated.test(need, wire)
                ? null
                : reusable.get(List.of(wire.binding.runtime(), wire.offer));
        element = element != null ? element : build(activation, need, wire);
        if (element != null) {
          same &=
              received.size() < before.size() && before.get(received.size()).owner == element.owner;
          received.add(element);
          dropped.remove(element.owner);
          each[i] = element.value;
        }
      }
      Object value = Delivery.gather(need, wires, each);
      to.elements.put(index, received);
      if (!same || received.size() != before.size()) {
        changed.put(index, value);
      }
    }

    private @Nullable Element build(Activation activation, PartImport need, Match wire) {
      Owner owner = newElementOwner();
      built.add(owner);
      Object value =
          Delivery.element(activation, instance.part.container, need, wire, owner, instance.scope);
      return value == null
          ? null
          : new Element(ManagedPart.of(wire.binding), wire.offer, value, owner);
    }

    /**
     * Queues this, unless another has got in first.
     *
     * @param whenSet is given, once, what the instance does not use any more
     * @return what is then to be run, outside the turn
     */
    @SuppressWarnings("ReferenceEquality") // each update makes a new plan
    public Runnable enqueue(Consumer<List<Owner>> whenSet) {
      Update skipped = null;
      synchronized (RecomposedImports.this) {
        if (planned == from) {
          this.whenSet = whenSet;
          planned = to;
          queue.add(this);
          if (queue.size() <= MOST_QUEUED) {
            return RecomposedImports.this::setQueued;
          }
          skipped = queue.remove();
          skipped.changed.forEach(queue.element().changed::putIfAbsent);
        }
      }
      if (skipped == null) {
        whenSet.accept(built);
        return RecomposedImports.this::catchUp;
      }
      skipped.whenSet.accept(List.copyOf(skipped.dropped));
      return RecomposedImports.this::setQueued;
    }

    public Instance instance() {
      return instance;
    }

    /** Sets the imports that changed, and notifies the instance once. */
    private void set() {
      Object target = instance.value;
      Linkage linkage = instance.linkage;
      try {
        if (!changed.isEmpty() && target != null && linkage != null && !instance.isClosed()) {
          changed.forEach((index, value) -> values[index] = value);
          Task.run(
              instance.part,
              "Recomposing it",
              () -> {
                linkage.inject(target, values, instance.part, changed.keySet());
                linkage.notifySatisfied(target, instance.part);
              });
        }
      } catch (Failure failure) {
        report(failure);
      } finally {
        whenSet.accept(List.copyOf(dropped));
      }
    }
  }
}
