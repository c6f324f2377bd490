package dev.mortise.internal.graph;

import dev.mortise.definition.Cardinality;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Components;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.binding.PartRuntime;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Which parts each part may call: through any import, a {@code Live} too, and through the
 * interceptors and decorators on the way. Draining, the order of closing and an interceptor's
 * exemptions all read this. It holds no binding, so it keeps no plug-in loaded.
 */
public final class UseGraph {
  private final Map<PartRuntime, Set<PartRuntime>> imported = new HashMap<>();
  private final Map<PartRuntime, Set<PartRuntime>> wrappers = new HashMap<>();

  private UseGraph() {}

  /** Returns what calls into some parts can reach, with those parts and their wrappers. */
  public Set<PartRuntime> reachedByCallsTo(Collection<? extends PartRuntime> parts) {
    List<PartRuntime> open = new ArrayList<>(parts);
    for (PartRuntime part : parts) {
      open.addAll(wrappers.getOrDefault(part, Set.of()));
    }
    Set<PartRuntime> reached = new HashSet<>(open);
    for (int i = 0; i < open.size(); i++) {
      for (PartRuntime used : imported.getOrDefault(open.get(i), Set.of())) {
        if (reached.add(used)) {
          open.add(used);
        }
      }
    }
    return reached;
  }

  /** Ranks parts so that each is above what it uses. Those in a cycle have one rank. */
  public Map<PartRuntime, Integer> rank(List<PartRuntime> oldestFirst) {
    Map<PartRuntime, Integer> numbers = new HashMap<>();
    List<PartRuntime> parts = new ArrayList<>();
    for (PartRuntime part : oldestFirst) {
      number(part, numbers, parts);
    }
    List<int[]> edges = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      List<Integer> used = new ArrayList<>();
      for (PartRuntime part : imported.getOrDefault(parts.get(i), Set.of())) {
        used.add(number(part, numbers, parts));
      }
      edges.add(Components.toArray(used));
    }
    int[] ranks = Components.positions(Components.of(edges.toArray(new int[0][])), parts.size());
    for (int i = 0; i < ranks.length; i++) {
      numbers.put(parts.get(i), ranks[i]);
    }
    return numbers;
  }

  private static int number(
      PartRuntime part, Map<PartRuntime, Integer> numbers, List<PartRuntime> parts) {
    Integer known = numbers.putIfAbsent(part, parts.size());
    if (known == null) {
      parts.add(part);
    }
    return known != null ? known : parts.size() - 1;
  }

  /**
   * Collects a graph. It follows bindings, not parts: an instance of a host's helper is wired as it
   * was when its importer started, however the helper is bound now.
   */
  public static final class Builder {
    private final UseGraph graph = new UseGraph();
    private final Set<Binding> seen = new HashSet<>();
    private final Map<Snapshot, Wrappers> wrappersBySnapshot = new HashMap<>();

    public Builder() {}

    /** Adds a part with all that it uses, as a snapshot of its container has it. */
    public Builder add(Binding root, Snapshot snapshot) {
      List<Binding> open = new ArrayList<>();
      Set<PartRuntime> around = edgesOf(graph.wrappers, root);
      for (Wrapper wrapper : wrappersIn(snapshot).selecting(root.part)) {
        follow(wrapper.binding, around, open);
      }
      follow(root, around, open);
      for (int i = 0; i < open.size(); i++) {
        addEdges(open.get(i), snapshot.holding(open.get(i)), open);
      }
      return this;
    }

    private void addEdges(Binding user, Snapshot snapshot, List<Binding> open) {
      Set<PartRuntime> used = edgesOf(graph.imported, user);
      for (int i = 0; i < user.part.needs.size(); i++) {
        PartImport need = user.part.needs.get(i);
        for (Match wire :
            need.cardinality == Cardinality.LIVE ? snapshot.selectKnown(need) : user.wires(i)) {
          follow(wire.binding, used, open);
          for (Wrapper wrapper : wrappersIn(snapshot.holding(wire.binding)).all) {
            if (wire.index != Match.WHOLE_PART && wrapper.selects(wire.offer)) {
              follow(wrapper.binding, used, open);
            }
          }
        }
      }
      // A decorator is closed along with the object inside it, and needs its imports until then.
      for (Wrapper wrapper : wrappersIn(snapshot).selecting(user.part)) {
        if (wrapper.isDecorator()) {
          follow(wrapper.binding, used, open);
        }
      }
    }

    private void follow(Binding used, Set<PartRuntime> edges, List<Binding> open) {
      edges.add(used.runtime());
      if (seen.add(used)) {
        open.add(used);
      }
    }

    private static Set<PartRuntime> edgesOf(Map<PartRuntime, Set<PartRuntime>> all, Binding from) {
      Set<PartRuntime> edges = all.get(from.runtime());
      if (edges == null) {
        edges = new LinkedHashSet<>();
        all.put(from.runtime(), edges);
      }
      return edges;
    }

    private Wrappers wrappersIn(Snapshot snapshot) {
      Wrappers wrappers = wrappersBySnapshot.get(snapshot);
      if (wrappers == null) {
        wrappers = Wrappers.of(snapshot);
        wrappersBySnapshot.put(snapshot, wrappers);
      }
      return wrappers;
    }

    public UseGraph build() {
      return graph;
    }
  }
}
