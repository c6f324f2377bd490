package dev.mortise.catalog;

import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.change.CatalogState;
import dev.mortise.internal.change.PartList;
import dev.mortise.internal.change.Proposal;
import dev.mortise.internal.change.Turn;
import dev.mortise.internal.concurrent.SlowTasks;
import dev.mortise.internal.concurrent.Threads;
import dev.mortise.internal.concurrent.Worker;
import dev.mortise.internal.logging.Log;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Several catalogs as one, whose members can change while containers use it. Thread-safe. */
public final class AggregateCatalog implements Catalog {
  private final CatalogState<List<Catalog>> members;

  /** Its monitor also guards {@link #followed}, and is never held during a change. */
  private final List<Subscription> subscriptions = new ArrayList<>();

  /** The members, and one that is being added. */
  private final List<Catalog> followed;

  private AggregateCatalog(List<Catalog> members) {
    this.members = new CatalogState<>("an AggregateCatalog", members);
    this.followed = new ArrayList<>(members);
  }

  /** Returns an aggregate of the catalogs. It does not own them. */
  public static AggregateCatalog of(Catalog... catalogs) {
    return new AggregateCatalog(List.copyOf(new LinkedHashSet<>(List.of(catalogs))));
  }

  /**
   * Adds a catalog's parts to every container that uses this one. Adding a member does nothing.
   *
   * @throws ChangeRefusedException if a container refuses; nothing has changed then
   * @throws IllegalArgumentException if the catalog is, or contains, this one
   */
  public void add(Catalog catalog) {
    if (reaches(Objects.requireNonNull(catalog, "catalog"))) {
      throw new IllegalArgumentException("An AggregateCatalog cannot contain itself");
    }
    try (Turn turn = takeTurn()) {
      List<Catalog> next = new ArrayList<>(members.get());
      if (next.contains(catalog)) {
        return;
      }
      next.add(catalog);
      follow(catalog);
      try {
        members.publish(
            turn,
            next,
            new Proposal() {
              @Override
              protected void lost(ChangeRefusedException refusal) {
                Threads.start("mortise-change", stopFollowing(catalog));
              }
            });
      } catch (RuntimeException | Error refused) {
        if (turn.isHeld()) {
          turn.announce(stopFollowing(catalog));
        }
        throw refused;
      }
    }
  }

  /**
   * Takes a catalog's parts out of every container that uses this one, which closes their
   * instances. The catalog itself stays open. Removing one that is no member does nothing.
   *
   * @throws ChangeRefusedException if a container refuses; nothing has changed then
   */
  public void remove(Catalog catalog) {
    try (Turn turn = takeTurn()) {
      List<Catalog> next = new ArrayList<>(members.get());
      if (next.remove(catalog)) {
        members.publish(turn, next, new Proposal());

        turn.announce(stopFollowing(catalog));
      }
    }
  }

  private Turn takeTurn() {
    if (members.turns.isHeldBy(Worker.current())) {
      throw new IllegalStateException(
          "A part that is being built for a change can change only the child containers that it makes, until it has started");
    }
    return new Turn(members.turns);
  }

  @Override
  public List<PartDefinition> parts() {
    List<List<PartDefinition>> lists = new ArrayList<>();
    for (Catalog member : members.get()) {
      lists.add(member.parts());
    }
    return PartList.join(lists);
  }

  @Override
  public List<Problem> problems() {
    return Stream.concat(
            members.get().stream().flatMap(member -> member.problems().stream()),
            SlowTasks.of(members.turns).stream())
        .toList();
  }

  @Override
  public AutoCloseable onChange(Runnable listener) {
    synchronized (subscriptions) {
      Subscription subscription = new Subscription(listener);
      for (Catalog member : followed) {
        subscription.byMember.put(member, member.onChange(listener));
      }
      subscriptions.add(subscription);
      return subscription;
    }
  }

  private boolean reaches(Catalog catalog) {
    return catalog == this
        || (catalog instanceof AggregateCatalog other
            && other.members.get().stream().anyMatch(this::reaches));
  }

  private void follow(Catalog member) {
    synchronized (subscriptions) {
      followed.add(member);
      for (Subscription subscription : subscriptions) {
        subscription.byMember.put(member, member.onChange(subscription.listener));
      }
    }
  }

  /** Returns what ends the subscriptions, which is the member's code and so must run unlocked. */
  private Runnable stopFollowing(Catalog member) {
    List<AutoCloseable> toEnd = new ArrayList<>();
    synchronized (subscriptions) {
      followed.remove(member);
      for (Subscription subscription : subscriptions) {
        toEnd.add(subscription.byMember.remove(member));
      }
    }
    return () -> toEnd.stream().filter(Objects::nonNull).forEach(Log::unsubscribe);
  }

  private final class Subscription implements AutoCloseable {
    final Runnable listener;
    final AutoCloseable toMembership;
    final Map<Catalog, AutoCloseable> byMember = new HashMap<>();

    Subscription(Runnable listener) {
      this.listener = listener;
      this.toMembership = members.listeners().add(listener);
    }

    @Override
    public void close() {
      List<AutoCloseable> toEnd = new ArrayList<>(List.of(toMembership));
      synchronized (subscriptions) {
        subscriptions.remove(this);
        toEnd.addAll(byMember.values());
        byMember.clear();
      }
      for (AutoCloseable each : toEnd) {
        Log.unsubscribe(each);
      }
    }
  }
}
