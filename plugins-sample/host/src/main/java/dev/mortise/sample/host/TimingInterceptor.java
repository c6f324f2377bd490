package dev.mortise.sample.host;

import dev.mortise.Interceptor;
import dev.mortise.Invocation;
import org.jspecify.annotations.Nullable;

/** Times calls. It has no annotations: {@code wiki.xml} makes it a part and selects the calls. */
public final class TimingInterceptor implements Interceptor {
  private final Timings timings;

  public TimingInterceptor(Timings timings) {
    this.timings = timings;
  }

  @Override
  public @Nullable Object intercept(Invocation call) throws Throwable {
    long start = System.nanoTime();
    try {
      return call.proceed();
    } finally {
      String type = call.method().getDeclaringClass().getSimpleName();
      timings.add(type + "." + call.method().getName(), System.nanoTime() - start);
    }
  }
}
