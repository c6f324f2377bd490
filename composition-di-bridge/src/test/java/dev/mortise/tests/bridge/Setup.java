package dev.mortise.tests.bridge;

import dev.mortise.Contract;
import dev.mortise.bridge.DiExports;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.TypeCatalog;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** An application, in words that any DI container can follow. */
public final class Setup {
  public enum Kind {
    SINGLETON,
    PROTOTYPE,
    /** One of several singletons of a type. */
    ELEMENT
  }

  public record Bean(Contract<?> contract, Class<?> implementation, Kind kind) {}

  public final List<Bean> beans = new ArrayList<>();
  public final List<Contract<?>> exposed = new ArrayList<>();
  public Catalog catalog = TypeCatalog.of();
  public UnaryOperator<DiExports> visible = all -> all;
  public boolean bridgeFirst;

  public Setup bean(Class<?> type) {
    return bean(type, type);
  }

  public Setup bean(Class<?> type, Class<?> implementation) {
    return bean(Contract.of(type), implementation, Kind.SINGLETON);
  }

  public Setup bean(Contract<?> contract, Class<?> implementation, Kind kind) {
    beans.add(new Bean(contract, implementation, kind));
    return this;
  }

  public Setup parts(Class<?>... types) {
    return catalog(TypeCatalog.of(types));
  }

  public Setup catalog(Catalog chosen) {
    catalog = chosen;
    return this;
  }

  public Setup expose(Contract<?> contract) {
    exposed.add(contract);
    return this;
  }
}
