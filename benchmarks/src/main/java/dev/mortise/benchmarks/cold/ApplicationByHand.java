package dev.mortise.benchmarks.cold;

import java.io.IOException;

/** Builds and runs the parts with generated calls to {@code new}. */
public final class ApplicationByHand {
  private ApplicationByHand() {}

  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    Outcome.print(
        Class.forName("app.ByHand").asSubclass(Task.class).getConstructor().newInstance().run());
  }
}
