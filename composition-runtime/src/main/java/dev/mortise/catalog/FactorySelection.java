package dev.mortise.catalog;

import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** The interfaces that a factory serves, and the part that it makes of each. */
final class FactorySelection<T> {
  final Class<T> base;
  final List<String> packages = new ArrayList<>();
  final Set<Class<? extends T>> types = new LinkedHashSet<>();

  FactorySelection(Class<T> base) {
    this.base = Objects.requireNonNull(base, "base");
  }

  FactorySelection<T> copy() {
    FactorySelection<T> copy = new FactorySelection<>(base);
    copy.packages.addAll(packages);
    copy.types.addAll(types);
    return copy;
  }

  void addType(Class<? extends T> type) {
    if (!type.isInterface() || !base.isAssignableFrom(type)) {
      throw new IllegalArgumentException(
          type.getName() + " is not an interface that extends " + base.getName());
    }
    types.add(type);
  }

  boolean isLimited() {
    return !packages.isEmpty() || !types.isEmpty();
  }

  boolean serves(Class<?> type) {
    return types.contains(type)
        || (type.isInterface()
            && type != base
            && base.isAssignableFrom(type)
            && (!isLimited() || Packages.contain(packages, type.getName())));
  }

  Part partFor(TypeRef type, Function<Class<? extends T>, ? extends T> factory) {
    Class<? extends T> served = type.load().asSubclass(base);
    PartExport offer = new PartExport(new ContractKey(type, ""), 0, MetadataMap.EMPTY);
    Part.Draft part =
        Part.Draft.made(
            Part.Kind.MADE,
            offer,
            Origin.of("the factory for " + base.getSimpleName()),
            imports -> factory.apply(served));
    // However a generic interface is asked for, equal arguments give one part.
    part.identity = List.of(this, type);
    return part.build();
  }
}
