package dev.mortise.catalog;

import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.discovery.BytecodeScan;
import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/**
 * Lists a part for each interface that extends a base type, whose value comes from a factory.
 * Unlike those of a {@link FactoryExportProvider}, the parts are known in advance, so they are
 * reported and can be filtered. Immutable.
 */
public final class FactoryCatalog implements Catalog {
  private final List<PartDefinition> parts;

  private FactoryCatalog(List<PartDefinition> parts) {
    this.parts = List.copyOf(parts);
  }

  /** Starts a catalog; without a limit, of the interfaces in the base type's own jar or folder. */
  public static <T> Builder<T> forSubtypesOf(Class<T> base) {
    return new Builder<>(base);
  }

  @Override
  public List<PartDefinition> parts() {
    return parts;
  }

  /**
   * Chooses the interfaces. Limits add up. Not thread-safe.
   *
   * @param <T> the base type
   */
  public static final class Builder<T> {
    private final FactorySelection<T> selection;

    private Builder(Class<T> base) {
      selection = new FactorySelection<>(base);
    }

    /** Takes the interfaces in these packages and below, from any jar of the host. */
    public Builder<T> inPackages(String... packages) {
      selection.packages.addAll(List.of(packages));
      return this;
    }

    /**
     * Takes these interfaces.
     *
     * @throws IllegalArgumentException if one is a class
     */
    @SafeVarargs
    public final Builder<T> onlyTypes(Class<? extends T>... types) {
      for (Class<? extends T> type : types) {
        selection.addType(type);
      }
      return this;
    }

    /**
     * Finds the interfaces and returns the catalog. The factory is called, on any thread, when a
     * value is first needed, and again for each import that asks for a new one. The container
     * closes what it returns.
     *
     * @throws IllegalStateException if there is no limit and the base type is the JDK's
     */
    public FactoryCatalog using(Function<Class<? extends T>, ? extends T> factory) {
      Objects.requireNonNull(factory, "factory");
      FactorySelection<T> chosen = selection.copy();
      Set<Class<? extends T>> types = new LinkedHashSet<>(chosen.types);
      if (!chosen.packages.isEmpty()) {
        ClassLoader loader = Subtypes.loaderOf(chosen.base);
        types.addAll(
            Subtypes.find(
                BytecodeScan.ofPackages(chosen.packages, loader), loader, chosen.base, true));
      } else if (!chosen.isLimited()) {
        types.addAll(
            Subtypes.find(
                BytecodeScan.ofOriginOf(chosen.base),
                chosen.base.getClassLoader(),
                chosen.base,
                true));
      }
      List<PartDefinition> parts = new ArrayList<>();
      for (Class<? extends T> type : types) {
        if (chosen.serves(type)) {
          parts.add(chosen.partFor(TypeRef.of(type), factory));
        }
      }
      return new FactoryCatalog(parts);
    }
  }
}
