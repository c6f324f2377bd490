package dev.mortise.internal.binding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the strongly connected components of a graph: Tarjan's algorithm, without recursion. */
public final class Components {
  private Components() {}

  /**
   * Returns the components, each after all those that it can reach.
   *
   * @param edges for each node, the nodes that it points to
   */
  public static List<int[]> of(int[][] edges) {
    int count = edges.length;
    int[] visit = new int[count];
    int[] low = new int[count];
    int[] nextEdge = new int[count];
    int[] path = new int[count];
    int[] open = new int[count];
    boolean[] done = new boolean[count];
    List<int[]> components = new ArrayList<>();
    int visits = 0;
    int openCount = 0;
    for (int root = 0; root < count; root++) {
      int depth = visit[root] == 0 ? 0 : -1;
      path[0] = root;
      while (depth >= 0) {
        int node = path[depth];
        if (visit[node] == 0) {
          visit[node] = ++visits;
          low[node] = visits;
          open[openCount++] = node;
        }
        if (nextEdge[node] < edges[node].length) {
          int target = edges[node][nextEdge[node]++];
          if (visit[target] == 0) {
            path[++depth] = target;
          } else if (!done[target]) {
            low[node] = Math.min(low[node], visit[target]);
          }
          continue;
        }
        if (low[node] == visit[node]) {
          int end = openCount;
          do {
            done[open[--openCount]] = true;
          } while (open[openCount] != node);
          components.add(Arrays.copyOfRange(open, openCount, end));
        }
        if (--depth >= 0) {
          low[path[depth]] = Math.min(low[path[depth]], low[node]);
        }
      }
    }
    return components;
  }

  /** Returns, for each node, the position of its component in the list. */
  public static int[] positions(List<int[]> components, int nodes) {
    int[] positions = new int[nodes];
    for (int i = 0; i < components.size(); i++) {
      for (int node : components.get(i)) {
        positions[node] = i;
      }
    }
    return positions;
  }

  public static int[] toArray(List<Integer> nodes) {
    int[] array = new int[nodes.size()];
    for (int i = 0; i < array.length; i++) {
      array[i] = nodes.get(i);
    }
    return array;
  }
}
