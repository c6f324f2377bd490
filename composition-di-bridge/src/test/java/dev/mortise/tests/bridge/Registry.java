package dev.mortise.tests.bridge;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A small DI container that has never heard of Mortise: the third one, in the manual. */
final class Registry {
  record Entry(Class<?> type, Supplier<?> supplier) {}

  final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private final List<Entry> entries = new CopyOnWriteArrayList<>();
  private Function<Class<?>, Object> fallback = type -> null;
  private UnaryOperator<Object> afterCreation = object -> object;

  <T> void add(Class<T> type, Supplier<? extends T> supplier) {
    entries.add(new Entry(type, supplier));
    listeners.forEach(Runnable::run);
  }

  List<Entry> entries() {
    return entries;
  }

  void onMissing(Function<Class<?>, Object> hook) {
    fallback = hook;
  }

  void onCreated(UnaryOperator<Object> hook) {
    afterCreation = hook;
  }

  Object create(Entry entry) {
    return afterCreation.apply(entry.supplier().get());
  }

  <T> T get(Class<T> type) {
    for (Entry entry : entries) {
      if (entry.type() == type) {
        return type.cast(create(entry));
      }
    }
    return type.cast(fallback.apply(type));
  }
}
