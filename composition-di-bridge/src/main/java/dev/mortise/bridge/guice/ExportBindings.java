package dev.mortise.bridge.guice;

import com.google.inject.Binder;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.name.Names;
import com.google.inject.util.Types;
import dev.mortise.Contract;
import dev.mortise.ExportFactory;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.bridge.DiBridge;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Binds each shape in which an exposed contract can be injected, unless the application has. */
final class ExportBindings {
  private final Binder binder;
  private final ApplicationBindings application;
  private final Supplier<GuiceSession> session;
  private final Provider<Injector> injector;

  ExportBindings(Binder binder, ApplicationBindings application, Supplier<GuiceSession> session) {
    this.binder = binder;
    this.application = application;
    this.session = session;
    this.injector = binder.getProvider(Injector.class);
  }

  <T> void expose(Contract<T> contract) {
    Key<?> key = GuiceKeys.keyOf(contract);
    bindSingles(contract, key, key.getTypeLiteral().getType());
    bindCollections(contract, key, key.getTypeLiteral().getType());
  }

  private <T> void bindSingles(Contract<T> contract, Key<?> key, Type type) {
    boolean bridged = bind(key, () -> bridge().value(contract));
    bind(
        wrap(key, Optional.class, type),
        () ->
            bridged && !isMet(contract)
                ? Optional.empty()
                : Optional.ofNullable(injector.get().getInstance(key)));
    bind(wrap(key, Live.class, type), () -> bridge().container().live(contract));
    bind(wrap(key, Lazy.class, type), () -> bridge().lazy(contract));
    bind(
        wrap(key, Optional.class, lazyOf(type)),
        () -> isMet(contract) ? Optional.of(bridge().lazy(contract)) : Optional.empty());
    bind(wrap(key, ExportFactory.class, type), () -> bridge().factory(contract));
  }

  private <T> void bindCollections(Contract<T> contract, Key<?> key, Type type) {
    Key<?> setKey = wrap(key, Set.class, type);
    jakarta.inject.Provider<?> multibinder = application.displaceMultibinder(setKey);
    if (multibinder != null) {
      // It stays bound, as Guice prepares it then, and the adapter finds its elements there.
      keep(Key.get(Object.class, Names.named("dev.mortise.displaced " + setKey)), multibinder);
    }
    bindCollection(key, Set.class, type, () -> bridge().set(contract, fromGuice(contract)));
    bindCollection(key, Set.class, lazyOf(type), () -> bridge().lazySet(contract));
    for (Class<?> list : List.of(List.class, Collection.class)) {
      bindCollection(key, list, type, () -> bridge().list(contract, fromGuice(contract)));
      bindCollection(key, list, lazyOf(type), () -> bridge().lazies(contract));
    }
  }

  /** Kotlin compiles a parameter {@code Set<T>} to {@code Set<? extends T>}, another key. */
  private void bindCollection(Key<?> key, Class<?> kind, Type element, Supplier<Object> value) {
    bind(wrap(key, kind, element), value);
    bind(wrap(key, kind, Types.subtypeOf(element)), value);
  }

  private boolean isMet(Contract<?> contract) {
    return bridge().container().whyNot(contract).isEmpty();
  }

  private static Type lazyOf(Type type) {
    return Types.newParameterizedType(Lazy.class, type);
  }

  private void keep(Key<Object> key, jakarta.inject.Provider<?> provider) {
    binder.bind(key).toProvider(provider);
  }

  @SuppressWarnings("unchecked") // they are bound under this contract's key
  private <T> List<T> fromGuice(Contract<T> contract) {
    return (List<T>) session.get().adapter().objectsOf(GuiceKeys.keyOf(contract));
  }

  private DiBridge bridge() {
    return session.get().bridge();
  }

  private static Key<?> wrap(Key<?> key, Class<?> wrapper, Type argument) {
    return key.ofType(Types.newParameterizedType(wrapper, argument));
  }

  @SuppressWarnings("unchecked") // each caller supplies the type that it has put in the key
  private boolean bind(Key<?> key, Supplier<Object> value) {
    boolean free = application.claim(key);
    if (free) {
      binder.bind((Key<Object>) key).toProvider(new BridgedProvider<>(value));
    }
    return free;
  }
}
