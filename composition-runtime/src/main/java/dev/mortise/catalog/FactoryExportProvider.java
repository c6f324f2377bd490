package dev.mortise.catalog;

import dev.mortise.Contract;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.model.TypeRef;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * Answers an unnamed import of any interface that extends a base type by calling a factory, such as
 * one that makes remote proxies. It also serves interfaces that plug-ins define. Immutable.
 */
public final class FactoryExportProvider implements ExportProvider {
  private final Function<TypeRef, List<PartDefinition>> answers;

  private FactoryExportProvider(Function<TypeRef, List<PartDefinition>> answers) {
    this.answers = answers;
  }

  /** Starts a provider of the interfaces that extend a base type. */
  public static <T> Builder<T> forSubtypesOf(Class<T> base) {
    return new Builder<>(base);
  }

  @Override
  public List<PartDefinition> partsFor(Contract<?> contract) {
    return contract.name().isEmpty() ? answers.apply(TypeRef.of(contract.type())) : List.of();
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

    /** Limits the provider to interfaces in these packages and below. */
    public Builder<T> inPackages(String... packages) {
      selection.packages.addAll(List.of(packages));
      return this;
    }

    /**
     * Limits the provider to these interfaces.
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
     * Returns the provider. The factory is called, on any thread, when a value is first needed, and
     * again for each import that asks for a new one. The container closes what it returns.
     */
    public FactoryExportProvider using(Function<Class<? extends T>, ? extends T> factory) {
      Objects.requireNonNull(factory, "factory");
      FactorySelection<T> chosen = selection.copy();
      return new FactoryExportProvider(
          type -> chosen.serves(type.load()) ? List.of(chosen.partFor(type, factory)) : List.of());
    }
  }
}
