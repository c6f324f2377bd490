package dev.mortise.bridge.guice;

import com.google.inject.Binding;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.Scopes;
import com.google.inject.spi.ExposedBinding;
import com.google.inject.spi.HasDependencies;
import com.google.inject.spi.LinkedKeyBinding;
import com.google.inject.spi.ProvisionListener;
import dev.mortise.bridge.internal.KeptParts;
import dev.mortise.definition.PartHolder;
import dev.mortise.report.Problem;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The singletons that have been given exports, and so may keep a part that is to leave. */
final class BindingHolders implements ProvisionListener, PartHolder {
  private record Holder(Key<?> key, WeakReference<Object> object, boolean onlyImports) {}

  private final Provider<Injector> injector;
  private final AtomicLong injections = new AtomicLong();
  private final AtomicLong imports = new AtomicLong();
  private final Map<Key<?>, Boolean> longLived = new ConcurrentHashMap<>();
  private final List<Holder> holders = new CopyOnWriteArrayList<>();
  private volatile @Nullable Set<Key<?>> singletonTargets;

  /** The singletons that parts have imported. */
  final Set<Key<?>> lent = ConcurrentHashMap.newKeySet();

  BindingHolders(Provider<Injector> injector) {
    this.injector = injector;
  }

  void noteInjection() {
    injections.incrementAndGet();
  }

  void noteImports() {
    imports.incrementAndGet();
  }

  /** What another thread injects meanwhile only has one more object searched. */
  @Override
  public <T> void onProvision(ProvisionInvocation<T> provision) {
    Binding<T> binding = provision.getBinding();
    if (!(GuiceBindings.providerOf(binding) instanceof BridgedProvider) && isLongLived(binding)) {
      long injected = injections.get();
      long imported = imports.get();
      Object object = provision.provision();
      boolean given = injected != injections.get();
      boolean hasImports = imported != imports.get();
      if (object != null && (given || hasImports || mayAskLater(binding))) {
        holders.removeIf(each -> each.object.get() == null);
        holders.add(
            new Holder(binding.getKey(), new WeakReference<>(object), hasImports && !given));
      }
    }
  }

  private static boolean mayAskLater(Binding<?> binding) {
    return binding instanceof HasDependencies dependent
        && dependent.getDependencies().stream()
            .anyMatch(
                each ->
                    each.getKey()
                        .getTypeLiteral()
                        .getRawType()
                        .getName()
                        .matches(".*\\.inject\\.(Provider|Injector)"));
  }

  private static Stream<Binding<?>> withPrivateOnes(Injector injector) {
    return Stream.concat(
        injector.getBindings().values().stream(),
        injector.getBindings().values().stream()
            .flatMap(
                each ->
                    each instanceof ExposedBinding<?> exposed
                        ? Stream.of(exposed.getPrivateElements().getInjector())
                        : Stream.empty())
            .distinct()
            .flatMap(BindingHolders::withPrivateOnes));
  }

  /** With {@code bind(A).to(B).in(Singleton)}, it is the unscoped B that is provided. */
  private boolean isLongLived(Binding<?> binding) {
    if (singletonTargets == null) {
      singletonTargets =
          withPrivateOnes(injector.get())
              .flatMap(
                  other ->
                      other instanceof LinkedKeyBinding<?> link && Scopes.isSingleton(other)
                          ? Stream.of(link.getLinkedKey())
                          : Stream.empty())
              .collect(Collectors.toSet());
    }
    return longLived.computeIfAbsent(
        binding.getKey(),
        key ->
            Scopes.isSingleton(binding) || Objects.requireNonNull(singletonTargets).contains(key));
  }

  /**
   * An {@code @Import} member is a snapshot by the rules, which harms nobody while nothing is
   * closed.
   */
  @Override
  public List<Problem> objections(Departure departure) {
    KeptParts kept = new KeptParts(departure);
    lent.forEach(key -> kept.passOver(injector.get().getInstance(key)));
    for (Holder holder : holders) {
      if (!holder.onlyImports || departure.closesAny()) {
        kept.lookIn("Guice singleton " + holder.key.getTypeLiteral(), holder.object.get());
      }
    }
    return kept.objections();
  }
}
