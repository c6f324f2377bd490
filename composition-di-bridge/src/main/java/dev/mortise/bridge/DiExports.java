package dev.mortise.bridge;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.Lazy;
import dev.mortise.bridge.internal.Lent;
import dev.mortise.bridge.internal.RawTypes;
import dev.mortise.catalog.ExportProvider;
import dev.mortise.catalog.Registration;
import dev.mortise.definition.Lender;
import dev.mortise.definition.PartDefinition;
import dev.mortise.report.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The registrations of a DI container, as exports. Each keeps its DI scope, and Mortise closes
 * none. Immutable, and safe for use by several threads.
 */
public final class DiExports implements ExportProvider {
  /** The metadata key that each of these exports has; its value describes the registration. */
  public static final String METADATA_KEY = "mortise.di";

  private static final String STANDING_KEY = "mortise.di.standing";

  private record Identity(Object key, Contract<?> contract) {}

  private record Lending<T>(Lent lent, Supplier<T> value) implements Lender<T> {
    @Override
    public T get() {
      return value.get();
    }

    @Override
    public void prepare() {
      lent.prepare();
    }

    @Override
    public long rank(@Nullable T object) {
      return lent.rank(object);
    }

    @Override
    public boolean givesWayTo(PartDefinition part) {
      return lent.standing().givesWay(part.origin().pluginId().isPresent());
    }
  }

  private final DiAdapter adapter;
  private final Predicate<DiRegistration> visible;

  private DiExports(DiAdapter adapter, Predicate<DiRegistration> visible) {
    this.adapter = adapter;
    this.visible = visible;
  }

  /** Returns all of an adapter's registrations as exports. */
  public static DiExports of(DiAdapter adapter) {
    return new DiExports(Objects.requireNonNull(adapter, "adapter"), registration -> true);
  }

  /** Returns those of these exports whose contract has one of some classes, under any name. */
  public DiExports limitTo(Class<?>... contractTypes) {
    List<Class<?>> boxed = new ArrayList<>();
    for (Class<?> type : contractTypes) {
      boxed.add(RawTypes.of(Contract.of(type)));
    }
    Set<Class<?>> types = Set.copyOf(boxed);
    return filter(registration -> types.contains(RawTypes.of(registration.contract())));
  }

  /** Returns those of these exports that a predicate accepts. It may be called on any thread. */
  public DiExports filter(Predicate<DiRegistration> predicate) {
    return new DiExports(adapter, visible.and(predicate));
  }

  @Override
  public List<PartDefinition> partsFor(Contract<?> contract) {
    List<PartDefinition> parts = new ArrayList<>();
    Class<?> wanted = RawTypes.of(contract);
    for (DiRegistration registration : adapter.registrations(contract)) {
      if (RawTypes.of(registration.contract()) == wanted && visible.test(registration)) {
        parts.add(part(registration, registration.contract()));
      }
    }
    return parts;
  }

  @Override
  public AutoCloseable onChange(Runnable listener) {
    return adapter.onChange(listener);
  }

  static boolean givesWay(Lazy<?> bean, Lazy<?> part) {
    return bean.metadata().asMap().get(STANDING_KEY) instanceof String standing
        && Lent.Standing.valueOf(standing).givesWay(part.pluginId().isPresent());
  }

  private <T> PartDefinition part(DiRegistration registration, Contract<T> contract) {
    Registration<T> part = Registration.of(contract);
    if (registration.key() instanceof Lent lent) {
      part.toBorrowed(new Lending<>(lent, () -> resolve(registration, contract)));
      if (lent.standing() != Lent.Standing.WINS) {
        part.metadata(STANDING_KEY, lent.standing().name());
      }
      if (!lent.shortScope().isEmpty()) {
        part.scoped(lent.shortScope());
      }
    } else {
      part.toBorrowed(() -> resolve(registration, contract));
    }
    return part.identity(new Identity(registration.key(), contract))
        .priority(registration.priority())
        .metadata(METADATA_KEY, registration.description())
        .origin(Origin.of(registration.description()))
        .build();
  }

  @SuppressWarnings("unchecked") // checked as far as erasure allows
  private <T> T resolve(DiRegistration registration, Contract<T> contract) {
    Object value = Crossing.resolve(adapter, registration);
    if (!RawTypes.of(contract).isInstance(value)) {
      throw new CompositionException(
          registration.description()
              + " is "
              + (value == null ? "null" : "a " + value.getClass().getName())
              + ", not a "
              + contract.type().getTypeName());
    }
    return (T) value;
  }
}
