package dev.mortise.catalog;

import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.discovery.BytecodeScan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** Parts that are wired in code, for classes that carry no Mortise annotation. Immutable. */
public final class RegistrationCatalog implements Catalog {
  private final List<PartDefinition> parts;

  private RegistrationCatalog(List<PartDefinition> parts) {
    this.parts = List.copyOf(parts);
  }

  /** Starts an empty catalog. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public List<PartDefinition> parts() {
    return parts;
  }

  /** Collects registrations. Not thread-safe. */
  public static final class Builder {
    private final List<PartDefinition> parts = new ArrayList<>();

    private Builder() {}

    /** Adds a registration as it stands now. */
    public Builder add(Registration<?> registration) {
      parts.add(registration.build());
      return this;
    }

    /**
     * Registers every concrete subtype of a contract in a package and below, under that contract.
     */
    public <T> Builder addSubtypes(Class<T> contract, String packageName) {
      return addSubtypes(contract, packageName, (type, registration) -> {});
    }

    /**
     * Registers subtypes likewise, and lets a callback set each one's name, lifetime or metadata.
     */
    public <T> Builder addSubtypes(
        Class<T> contract,
        String packageName,
        BiConsumer<Class<? extends T>, Registration<T>> customizer) {
      ClassLoader loader = Subtypes.loaderOf(contract);
      for (Class<? extends T> type :
          Subtypes.find(
              BytecodeScan.ofPackages(List.of(packageName), loader), loader, contract, false)) {
        Registration<T> registration = Registration.of(contract).to(type);
        customizer.accept(type, registration);
        add(registration);
      }
      return this;
    }

    /** Returns the catalog. */
    public RegistrationCatalog build() {
      return new RegistrationCatalog(parts);
    }
  }
}
