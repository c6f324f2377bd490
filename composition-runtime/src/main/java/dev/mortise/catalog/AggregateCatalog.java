package dev.mortise.catalog;

import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.change.Changing;
import dev.mortise.internal.change.PartList;
import dev.mortise.internal.logging.Log;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Several catalogs as one, whose members can change while containers use it. Thread-safe. */
public final class AggregateCatalog implements Catalog {
  private final Changing<List<Catalog>> members;
  private final Object changeLock = new Object();

  /** Its monitor also guards {@link #followed}, and is never held during a change. */
  private final List<Subscription> subscriptions = new ArrayList<>();

  /** The members, and one that is being added. */
  private final List<Catalog> followed;

  private AggregateCatalog(List<Catalog> members) {
    this.members = new Changing<>(members);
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
    Runnable announcements;
    synchronized (changeLock) {
      List<Catalog> next = new ArrayList<>(members.get());
      if (next.contains(catalog)) {
        return;
      }
      next.add(catalog);
      follow(catalog);
      try {
        announcements = members.publish(next);
      } catch (RuntimeException | Error refused) {
        unfollow(catalog);
        throw refused;
      }
    }
    announcements.run();
  }

  /**
   * Takes a catalog's parts out of every container that uses this one, which closes their
   * instances. The catalog itself stays open. Removing one that is no member does nothing.
   *
   * @throws ChangeRefusedException if a container refuses; nothing has changed then
   */
  public void remove(Catalog catalog) {
    Runnable announcements;
    synchronized (changeLock) {
      List<Catalog> next = new ArrayList<>(members.get());
      if (!next.remove(catalog)) {
        return;
      }
      announcements = members.publish(next);
      unfollow(catalog);
    }
    announcements.run();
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
    return members.get().stream().flatMap(member -> member.problems().stream()).toList();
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

  private void unfollow(Catalog member) {
    synchronized (subscriptions) {
      followed.remove(member);
      for (Subscription subscription : subscriptions) {
        AutoCloseable toMember = subscription.byMember.remove(member);
        if (toMember != null) {
          Log.unsubscribe(toMember);
        }
      }
    }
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
      synchronized (subscriptions) {
        subscriptions.remove(this);
        Log.unsubscribe(toMembership);
        for (AutoCloseable toMember : byMember.values()) {
          Log.unsubscribe(toMember);
        }
        byMember.clear();
      }
    }
  }
}
