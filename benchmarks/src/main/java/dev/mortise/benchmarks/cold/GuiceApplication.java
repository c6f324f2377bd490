package dev.mortise.benchmarks.cold;

import com.google.inject.*;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Builds and runs some number of parts, with Guice. */
public final class GuiceApplication {
  private GuiceApplication() {}

  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    List<Class<? extends Task>> parts = new ArrayList<>();
    for (int i = 0; i < Integer.parseInt(arguments[0]); i++) {
      parts.add(Outcome.part(i));
    }
    Injector injector =
        Guice.createInjector(
            Stage.PRODUCTION,
            new AbstractModule() {
              @Override
              protected void configure() {
                for (Class<?> part : parts) {
                  bind(part);
                }
              }
            });
    long sum = 0;
    for (Class<? extends Task> part : parts) {
      sum += injector.getInstance(part).run();
    }
    Outcome.print(sum);
  }
}
