package dev.mortise.benchmarks.warm;

import com.google.inject.Guice;
import com.google.inject.Injector;
import dev.mortise.Export;
import dev.mortise.NonShared;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import jakarta.inject.Inject;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.openjdk.jmh.annotations.*;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** Asks for a tree of ten new objects: a root, three branches and six leaves. */
@State(Scope.Benchmark)
public class NewGraph {
  /** The root. */
  @Export
  @NonShared
  public record Root(Branch a, Branch b, Branch c) {
    @Inject
    public Root {}
  }

  /** A branch. */
  @Export
  @NonShared
  public record Branch(Leaf left, Leaf right) {
    @Inject
    public Branch {}
  }

  /** A leaf. */
  @Export
  @NonShared
  public static class Leaf {}

  private static final List<Class<?>> TYPES = List.of(Root.class, Branch.class, Leaf.class);

  private final CompositionContainer container =
      CompositionContainer.of(TypeCatalog.of(Root.class, Branch.class, Leaf.class));
  private final Injector injector = Guice.createInjector(binder -> TYPES.forEach(binder::bind));
  private final AnnotationConfigApplicationContext context =
      new AnnotationConfigApplicationContext();

  @Setup
  public void start() {
    TYPES.forEach(
        type -> context.registerBean(type, bean -> bean.setScope(BeanDefinition.SCOPE_PROTOTYPE)));
    context.refresh();
    check();
  }

  @TearDown
  public void check() {
    Set<Leaf> leaves = new HashSet<>();
    for (Root root :
        List.of(mortise(), mortise(), guice(), guice(), spring(), spring(), byHand(), byHand())) {
      List.of(root.a, root.b, root.c)
          .forEach(branch -> leaves.addAll(List.of(branch.left, branch.right)));
    }
    Checks.require(leaves.size() == 8 * 6, "every tree has six new leaves");
  }

  @Benchmark
  public Root mortise() {
    return container.get(Root.class);
  }

  @Benchmark
  public Root guice() {
    return injector.getInstance(Root.class);
  }

  @Benchmark
  public Root spring() {
    return context.getBean(Root.class);
  }

  @Benchmark
  public Root byHand() {
    return new Root(
        new Branch(new Leaf(), new Leaf()),
        new Branch(new Leaf(), new Leaf()),
        new Branch(new Leaf(), new Leaf()));
  }
}
