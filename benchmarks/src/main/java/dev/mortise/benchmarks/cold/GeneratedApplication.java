package dev.mortise.benchmarks.cold;

import java.io.IOException;

/** Builds and runs the parts by the generated class in the application's jar. */
public final class GeneratedApplication {
  private GeneratedApplication() {}

  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    Outcome.print(
        Class.forName("app.Main").asSubclass(Task.class).getConstructor().newInstance().run());
  }
}
