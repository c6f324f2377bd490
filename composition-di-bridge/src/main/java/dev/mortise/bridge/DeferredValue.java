package dev.mortise.bridge;

import dev.mortise.Contract;
import dev.mortise.ExportFactory;
import dev.mortise.Handle;
import dev.mortise.Lazy;
import dev.mortise.Metadata;
import dev.mortise.bridge.internal.Lent;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The single export of a contract, fetched later. It holds no export, so it pins no plug-in. */
final class DeferredValue<T> implements Lazy<T>, ExportFactory<T> {
  private final DiBridge bridge;
  private final Contract<T> contract;
  private final AtomicReference<@Nullable T> value = new AtomicReference<>();

  DeferredValue(DiBridge bridge, Contract<T> contract) {
    this.bridge = bridge;
    this.contract = contract;
  }

  /** Takes no lock, as both containers take theirs below this. */
  @Override
  public T get() {
    T known = value.get();
    if (known != null) {
      return known;
    }
    T mine =
        Lent.isFromDi(bridge.winner(contract))
            ? bridge.container().get(contract)
            : bridge.value(contract);
    T earlier = value.compareAndExchange(null, mine);
    if (earlier == null) {
      return mine;
    }
    if (earlier != mine) {
      bridge.container().release(mine);
    }
    return earlier;
  }

  @Override
  public Handle<T> create() {
    return bridge.container().acquire(contract);
  }

  @Override
  public Metadata metadata() {
    return bridge.winner(contract).metadata();
  }

  @Override
  public Optional<String> pluginId() {
    return bridge.winner(contract).pluginId();
  }

  @Override
  public String toString() {
    return "the export of " + contract;
  }
}
