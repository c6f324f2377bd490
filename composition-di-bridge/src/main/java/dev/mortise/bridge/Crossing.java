package dev.mortise.bridge;

import dev.mortise.CompositionException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One call from Mortise into a DI container, within those that its thread is already making. */
record Crossing(DiRegistration registration, @Nullable Crossing outer) {
  private static final ThreadLocal<Crossing> INNERMOST = new ThreadLocal<>();

  /** Resolves a registration, unless that would go round in a circle. */
  static @Nullable Object resolve(DiAdapter adapter, DiRegistration registration) {
    Crossing outer = INNERMOST.get();
    Crossing crossing = new Crossing(registration, outer);
    crossing.refuseEndlessCycle();
    INNERMOST.set(crossing);
    try {
      return adapter.resolve(registration);
    } finally {
      if (outer == null) {
        INNERMOST.remove();
      } else {
        INNERMOST.set(outer);
      }
    }
  }

  /**
   * One return to a registration is left to the DI container, which may close a cycle of fields
   * with the unfinished object. A second shows that the container would never stop.
   */
  private void refuseEndlessCycle() {
    List<String> path = new ArrayList<>(List.of(registration.description()));
    int returns = 0;
    for (Crossing each = outer; each != null; each = each.outer) {
      if (returns == 0) {
        path.add(each.registration.description());
      }
      if (each.registration.key().equals(registration.key()) && ++returns == 2) {
        Collections.reverse(path);
        throw new CompositionException(
            "A cycle runs through both containers: " + String.join(" -> Mortise -> ", path));
      }
    }
  }
}
