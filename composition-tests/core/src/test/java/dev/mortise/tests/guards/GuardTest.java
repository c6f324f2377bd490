package dev.mortise.tests.guards;

import dev.mortise.CompositionException;
import dev.mortise.Export;
import dev.mortise.Interceptor;
import dev.mortise.Intercepts;
import dev.mortise.Invocation;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Hooked;
import dev.mortise.tests.fixtures.Jars;
import dev.mortise.tests.fixtures.SwappingTest;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A vault that gives "gold" to any call that reaches it, and guards that answer "denied". */
public abstract class GuardTest extends SwappingTest {
  /** The guarded contract. */
  public interface Vault {
    String open();
  }

  /** Lets no call through. */
  public abstract static class Denying extends Hooked implements Interceptor {
    @Override
    public Object intercept(Invocation call) {
      return "denied";
    }
  }

  @Export(Vault.class)
  static class Safe implements Vault {
    @Override
    public String open() {
      return "gold";
    }
  }

  @Intercepts(Vault.class)
  static class Plain extends Denying {}

  @Intercepts(value = Vault.class, required = true)
  static class Required extends Denying {}

  /** Is no guard, but has every export handed out in a proxy. */
  @Intercepts
  static class Timing implements Interceptor {
    @Override
    public Object intercept(Invocation call) throws Throwable {
      return call.proceed();
    }
  }

  /** The two ways in which an interceptor becomes a guard. */
  enum Way {
    STRICT(Plain.class),
    REQUIRED(Required.class);

    final Class<?> guard;

    Way(Class<?> guard) {
      this.guard = guard;
    }
  }

  final CompositionContainer host(Way way, Catalog... catalogs) {
    var builder = CompositionContainer.builder().drainLimit(NEVER);
    Stream.of(catalogs).forEach(builder::catalog);
    return closedLater((way == Way.STRICT ? builder.strict() : builder).build());
  }

  /** Returns the answer of a call, or "thrown" if Mortise stops it. */
  static String attempt(Supplier<String> call) {
    try {
      return call.get();
    } catch (CompositionException stopped) {
      return "thrown";
    }
  }

  static Jars jars(Map<String, String> packages) {
    return new Jars(GuardTest.class, packages);
  }
}
