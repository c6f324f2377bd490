package dev.mortise.bridge.internal;

import dev.mortise.Handle;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.container.CompositionContainer;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The parts that export one of Spring's own types. Spring calls its beans of that type itself. */
public final class HeldParts<T> {
  private final Supplier<CompositionContainer> container;
  private final Class<T> type;
  private volatile @Nullable Live<T> live;

  public HeldParts(Supplier<CompositionContainer> container, Class<T> type) {
    this.container = container;
    this.type = type;
  }

  /** Returns the current parts in Spring's order. They stay open until the handle is closed. */
  public Handle<List<T>> hold() {
    Live<T> exports = live;
    if (exports == null) {
      exports = container.get().live(type);
      live = exports;
    }
    Set<Object> beans = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Lazy<T> export : exports.exports()) {
      if (Lent.isFromDi(export)) {
        beans.add(export.get());
      }
    }
    Handle<List<T>> all = exports.hold();
    return new Held<>(
        all.get().stream()
            .filter(each -> !beans.contains(each))
            .sorted(Comparator.comparingLong(Orders::ofPart))
            .toList(),
        all);
  }

  private record Held<T>(List<T> get, Handle<?> all) implements Handle<List<T>> {
    @Override
    public void close() {
      all.close();
    }
  }
}
