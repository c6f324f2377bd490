package dev.mortise.benchmarks.warm;

import com.google.inject.Guice;
import com.google.inject.Injector;
import dev.mortise.Export;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import jakarta.inject.Singleton;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.openjdk.jmh.annotations.*;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** Asks for a shared object by its class. */
@State(Scope.Benchmark)
public class SharedGet {
  /** The shared object. */
  @Export
  @Singleton
  public static class Service {}

  private final CompositionContainer container =
      CompositionContainer.of(TypeCatalog.of(Service.class));
  private final Injector injector = Guice.createInjector(binder -> binder.bind(Service.class));
  private final AnnotationConfigApplicationContext context =
      new AnnotationConfigApplicationContext(Service.class);

  @Setup
  @TearDown
  public void check() {
    Set<Service> distinct =
        new HashSet<>(List.of(mortise(), mortise(), guice(), guice(), spring(), spring()));
    Checks.require(distinct.size() == 3, "each container has one instance");
  }

  @Benchmark
  public Service mortise() {
    return container.get(Service.class);
  }

  @Benchmark
  public Service guice() {
    return injector.getInstance(Service.class);
  }

  @Benchmark
  public Service spring() {
    return context.getBean(Service.class);
  }
}
