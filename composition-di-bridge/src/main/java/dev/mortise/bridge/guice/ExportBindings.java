package dev.mortise.bridge.guice;

import com.google.inject.Binder;
import com.google.inject.ImplementedBy;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.ProvidedBy;
import com.google.inject.Provider;
import com.google.inject.multibindings.OptionalBinder;
import com.google.inject.name.Names;
import com.google.inject.util.Types;
import dev.mortise.Contract;
import dev.mortise.ExportFactory;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.bridge.DiBridge;
import dev.mortise.bridge.internal.Defaults;
import dev.mortise.bridge.internal.Lent;
import dev.mortise.container.CompositionContainer;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Binds each shape in which an exposed contract can be injected, unless the application has. */
final class ExportBindings {
  private final Binder binder;
  private final ApplicationBindings application;
  private final Supplier<GuiceSession> session;
  private final Provider<Injector> injector;

  /** The keys of the sets that the bridge has bound. */
  final Set<Key<?>> sets = new HashSet<>();

  private final Defaults defaults = new Defaults();
  private final BindingHolders holders;
  private final boolean expectsPlugins;

  ExportBindings(
      Binder binder,
      ApplicationBindings application,
      Supplier<GuiceSession> session,
      BindingHolders holders,
      boolean expectsPlugins) {
    this.holders = holders;
    this.expectsPlugins = expectsPlugins;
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
    Supplier<Object> annotated = annotatedDefaultOf(key);
    boolean bridged =
        bind(
            key,
            () ->
                annotated == null
                    ? bridge().value(contract)
                    : inPlaceOf(annotated, contract, Lent.Standing.GIVES_WAY_TO_PARTS));
    if (!bridged && expectsPlugins) {
      bindOptional(contract, key);
    }
    bind(
        wrap(key, Optional.class, type),
        () ->
            bridged && annotated == null && !isMet(contract)
                ? Optional.empty()
                : Optional.ofNullable(injector.get().getInstance(key)));
    bind(wrap(key, Live.class, type), () -> bridge().container().live(contract));
    bind(wrap(key, Lazy.class, type), () -> bridge().lazy(contract));
    bind(
        wrap(key, Optional.class, lazyOf(type)),
        () -> isMet(contract) ? Optional.of(bridge().lazy(contract)) : Optional.empty());
    bind(wrap(key, ExportFactory.class, type), () -> bridge().factory(contract));
  }

  /** Returns null unless the type has {@code @ImplementedBy} or {@code @ProvidedBy}. */
  private @Nullable Supplier<Object> annotatedDefaultOf(Key<?> key) {
    Class<?> type =
        key.getAnnotationType() == null ? key.getTypeLiteral().getRawType() : Object.class;
    ImplementedBy implementation = type.getAnnotation(ImplementedBy.class);
    ProvidedBy provider = type.getAnnotation(ProvidedBy.class);
    if (implementation != null) {
      return () -> injector.get().getInstance(implementation.value());
    }
    return provider == null
        ? null
        : () -> GuiceBindings.ask(injector.get().getInstance(provider.value()));
  }

  @SuppressWarnings("unchecked") // the key is the contract's
  private <T> void bindOptional(Contract<T> contract, Key<?> key) {
    Key<?> fallback = application.claimOptionalBinding(key);
    if (fallback != null) {
      OptionalBinder.newOptionalBinder(binder, (Key<Object>) key)
          .setBinding()
          .toProvider(
              provider(
                  () ->
                      inPlaceOf(
                          () -> injector.get().getInstance(fallback),
                          contract,
                          Lent.Standing.GIVES_WAY_TO_PLUGINS)));
    }
  }

  private <T> Object inPlaceOf(
      Supplier<Object> fallback, Contract<T> contract, Lent.Standing standing) {
    CompositionContainer container = bridge().container();
    if (expectsPlugins && Defaults.canSwitch(contract)) {
      return defaults.proxy(container, contract, standing, fallback.get());
    }
    return bridge().hasPart(contract)
            && standing.givesWay(Defaults.isTakenByAPlugin(container, contract))
        ? bridge().value(contract)
        : fallback.get();
  }

  private <T> void bindCollections(Contract<T> contract, Key<?> key, Type type) {
    Key<?> setKey = wrap(key, Set.class, type);
    Provider<?> multibinder = application.displaceMultibinder(setKey);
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
    if (bind(wrap(key, kind, element), value) && kind == Set.class) {
      sets.add(wrap(key, kind, element));
    }
    bind(wrap(key, kind, Types.subtypeOf(element)), value);
  }

  private boolean isMet(Contract<?> contract) {
    return bridge().container().whyNot(contract).isEmpty();
  }

  private static Type lazyOf(Type type) {
    return Types.newParameterizedType(Lazy.class, type);
  }

  private void keep(Key<Object> key, Provider<?> provider) {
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
      binder.bind((Key<Object>) key).toProvider(provider(value));
    }
    return free;
  }

  private Provider<Object> provider(Supplier<Object> value) {
    return new BridgedProvider<>(
        () -> {
          holders.noteInjection();
          return value.get();
        });
  }
}
