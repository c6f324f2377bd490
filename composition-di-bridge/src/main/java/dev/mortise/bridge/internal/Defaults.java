package dev.mortise.bridge.internal;

import dev.mortise.Contract;
import dev.mortise.Lazy;
import dev.mortise.bridge.DiExports;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.Lender;
import dev.mortise.definition.PartDefinition;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Proxies that call a default for as long as no part takes its place. */
public final class Defaults {
  private final Map<List<Object>, Object> proxies = new ConcurrentHashMap<>();

  private record Default<T>(
      Lent.Standing standing, Supplier<? extends T> source, AtomicReference<@Nullable T> value)
      implements Lender<T> {
    @Override
    public T get() {
      if (value.get() == null) {
        value.compareAndSet(null, source.get());
      }
      return Objects.requireNonNull(value.get());
    }

    @Override
    public boolean givesWayTo(PartDefinition part) {
      return standing.givesWay(part.origin().pluginId().isPresent());
    }
  }

  public static boolean canSwitch(Contract<?> contract) {
    return RawTypes.of(contract).isInterface() && !RawTypes.of(contract).isSealed();
  }

  /** Returns whether the best part that exports a contract is a plug-in's. */
  public static boolean isTakenByAPlugin(CompositionContainer container, Contract<?> contract) {
    return container.getExports(contract).stream()
        .filter(export -> !export.metadata().asMap().containsKey(DiExports.METADATA_KEY))
        .findFirst()
        .flatMap(Lazy::pluginId)
        .isPresent();
  }

  /**
   * Returns the proxy. It comes from a child container, which has the default whether or not parts
   * may see that, and changes in one step with its parent.
   *
   * @param key tells this default from others of the contract
   */
  @SuppressWarnings("unchecked") // each is stored under its own contract
  public <T> T proxy(
      CompositionContainer container,
      Contract<T> contract,
      Object key,
      Lent.Standing standing,
      Supplier<? extends T> fallback) {
    List<Object> whole = List.of(contract, key);
    Object known = proxies.get(whole);
    if (known != null) {
      return (T) known;
    }
    PartDefinition part =
        Registration.of(contract)
            .toBorrowed(new Default<T>(standing, fallback, new AtomicReference<>()))
            .build();
    T proxy =
        CompositionContainer.builder()
            .parent(container)
            .preferredProvider(wanted -> List.of(part))
            .deferEagerParts()
            .build()
            .live(contract)
            .proxy();
    return (T) Objects.requireNonNullElse(proxies.putIfAbsent(whole, proxy), proxy);
  }
}
