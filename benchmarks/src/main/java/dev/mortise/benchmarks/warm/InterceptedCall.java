package dev.mortise.benchmarks.warm;

import dev.mortise.Interceptor;
import dev.mortise.Intercepts;
import dev.mortise.Invocation;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import java.util.Objects;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.*;
import org.springframework.aop.framework.ProxyFactory;

/** Calls through one interceptor, which doubles the result. */
@State(Scope.Benchmark)
public class InterceptedCall {
  /** Mortise's interceptor. */
  @Intercepts(Counter.class)
  public static class Doubler implements Interceptor {
    @Override
    public Object intercept(Invocation invocation) throws Throwable {
      return twice(invocation.proceed());
    }
  }

  private final Counter wrapped =
      CompositionContainer.of(TypeCatalog.of(Counter.Plain.class, Doubler.class))
          .get(Counter.class);
  private final Counter advised = advise();
  public int number = 20;

  private static Counter advise() {
    ProxyFactory factory = new ProxyFactory(new Counter.Plain());
    factory.addAdvice((MethodInterceptor) invocation -> twice(invocation.proceed()));
    return (Counter) factory.getProxy();
  }

  private static Integer twice(@Nullable Object result) {
    return 2 * (Integer) Objects.requireNonNull(result);
  }

  @Setup
  @TearDown
  public void check() {
    Checks.require(
        mortise() == 42 && spring() == 42,
        "the call passes the interceptor and reaches its target");
  }

  @Benchmark
  public int mortise() {
    return wrapped.after(number);
  }

  @Benchmark
  public int spring() {
    return advised.after(number);
  }
}
