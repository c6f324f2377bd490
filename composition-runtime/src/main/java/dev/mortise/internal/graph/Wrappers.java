package dev.mortise.internal.graph;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.binding.PartRuntime;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.model.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The interceptors and decorators of one container between two changes. The chains are worked out
 * from this alone and go with it, so a chain never belongs to another state than its reader's.
 */
public final class Wrappers {
  public static final Wrappers NONE = new Wrappers(List.of());

  /** The outermost first. */
  public final List<Wrapper> all;

  private final Map<Object, Chain> chains = new ConcurrentHashMap<>();

  private Wrappers(List<Wrapper> all) {
    this.all = all;
  }

  public static Wrappers of(Snapshot snapshot) {
    List<Wrapper> all = new ArrayList<>();
    for (Match match : snapshot.wrappers()) {
      Wrapper wrapper = new Wrapper(match, snapshot);
      if (!match.binding.isRejected() || wrapper.isRequired()) {
        all.add(wrapper);
      }
    }
    return sorted(all);
  }

  private static Wrappers sorted(List<Wrapper> all) {
    if (all.isEmpty()) {
      return NONE;
    }
    all.sort(Wrapper.ORDER);
    return new Wrappers(all);
  }

  public boolean isEmpty() {
    return this == NONE;
  }

  /** Returns the chain around one export of a part whose object is of some class. */
  public Chain chain(Binding target, int export, Class<?> objectClass) {
    List<Object> key = List.of(target.part, export, objectClass);
    Chain chain = chains.get(key);
    if (chain == null) {
      chain = new Chain(this, target.part, export, objectClass);
      // Each value of a scope is a part of its own.
      if (!target.isStandalone() && !isEmpty()) {
        chains.put(key, chain);
      }
    }
    return chain;
  }

  List<Wrapper> selecting(Part part) {
    if (isEmpty()) {
      return List.of();
    }
    List<Wrapper> selecting = new ArrayList<>(all);
    selecting.removeIf(wrapper -> part.offers.stream().noneMatch(wrapper::selects));
    return selecting;
  }

  /** Returns those that a part takes along when it leaves. They keep no other plug-in loaded. */
  public Wrappers takenAlongBy(Part part) {
    List<Wrapper> selecting = selecting(part);
    for (Wrapper wrapper : selecting) {
      wrapper.uses();
    }
    return sorted(selecting);
  }

  /** Returns the guarding interceptors here that are not among some others, in any version. */
  public List<Wrapper> guardsNotIn(Wrappers others) {
    List<Wrapper> guards = new ArrayList<>(0);
    for (Wrapper wrapper : all) {
      if (wrapper.isGuard
          && !wrapper.isDecorator()
          && others.all.stream().noneMatch(other -> other.isGuard && other.isVersionOf(wrapper))) {
        guards.add(wrapper);
      }
    }
    return guards;
  }

  /** Returns these with the guards of a container's published state that they lack. */
  public Wrappers withGuardsOf(Wrappers published, Part target) {
    List<Wrapper> guards = published.guardsNotIn(this);
    guards.retainAll(published.selecting(target));
    if (guards.isEmpty()) {
      return this;
    }
    guards.addAll(all);
    return sorted(guards);
  }

  /** Returns whether any of these uses a part, whose calls must then tell who makes them. */
  public boolean use(@Nullable PartRuntime caller) {
    for (int i = 0; caller != null && i < all.size(); i++) {
      if (all.get(i).uses().contains(caller)) {
        return true;
      }
    }
    return false;
  }
}
