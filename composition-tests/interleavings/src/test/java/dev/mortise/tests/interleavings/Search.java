package dev.mortise.tests.interleavings;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import dev.mortise.internal.concurrent.Worker;
import org.jetbrains.lincheck.LincheckAssertionError;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Validate;
import org.jetbrains.lincheck.datastructures.verifier.EpsilonVerifier;

/**
 * Runs a scenario in one interleaving after another, those with the fewest switches first and the
 * same ones each time. {@code -Dinterleavings=20} tries twenty times as many.
 *
 * <p>Every read sees the latest write, so a missing {@code volatile} is not found.
 */
final class Search {
  private final int interleavings;

  Search(int interleavings) {
    this.interleavings = interleavings * Integer.getInteger("interleavings", 1);
  }

  /** Uses options, as {@code Lincheck.runConcurrentTest} takes no guarantees. */
  void findsNoFault(Runnable scenario) {
    Run.scenario = scenario;
    new ModelCheckingOptions()
        .iterations(1)
        .threads(1)
        .actorsPerThread(1)
        .actorsBefore(0)
        .actorsAfter(0)
        .invocationsPerIteration(interleavings)
        .minimizeFailedScenario(false)
        .verifier(EpsilonVerifier.class)
        // Elsewhere park() returns at once, as it may, and that would hide a lost wake-up.
        .addGuarantee(
            forClasses("dev.mortise.internal.concurrent.Wait").methods("sleep").mute$lincheck())
        // These are used by one thread or under a lock, and switches in them would only use up
        // runs.
        .addGuarantee(
            forClasses(
                    name ->
                        name.startsWith("java.util.")
                            && name.lastIndexOf('.') == "java.util".length())
                .allMethods()
                .ignore())
        .addGuarantee(forClasses(Worker.class.getName()).methods("current").ignore())
        .check(Run.class);
  }

  /** Shows that the scenario, in as short a search as the others get, can find a fault. */
  void finds(String fault, Runnable scenario) {
    assertThatThrownBy(() -> findsNoFault(scenario))
        .isInstanceOf(LincheckAssertionError.class)
        .hasMessageContaining(fault);
  }

  /** One run of the scenario. To Lincheck, what an operation throws is only a result. */
  public static final class Run {
    private static Runnable scenario;

    private Throwable failure;

    public Run() {}

    @Operation
    public void run() {
      try {
        scenario.run();
      } catch (RuntimeException | AssertionError | LinkageError e) {
        failure = e;
      }
    }

    @Validate
    public void validate() {
      if (failure != null) {
        throw new IllegalStateException(failure.getMessage(), failure);
      }
    }
  }

  /** Is used in place of AssertJ, each of whose steps would be searched too. */
  static void check(boolean condition, String fault) {
    if (!condition) {
      throw new AssertionError(fault);
    }
  }

  /** Runs each on a thread of its own, waits for all, and throws if one did. */
  static void together(Runnable... bodies) {
    Numbered[] threads = new Numbered[bodies.length];
    for (int i = 0; i < bodies.length; i++) {
      threads[i] = new Numbered(i, bodies[i]);
    }
    for (Thread thread : threads) {
      thread.start();
    }
    try {
      for (Thread thread : threads) {
        thread.join();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
    for (Numbered thread : threads) {
      if (thread.failure != null) {
        throw new AssertionError(thread.failure.getMessage(), thread.failure);
      }
    }
  }

  /** Has the same id in each run, as that picks its stripe and a run must be repeatable. */
  private static final class Numbered extends Thread {
    private final int number;
    private final Runnable body;
    private Throwable failure;

    Numbered(int number, Runnable body) {
      super("thread-" + number);
      this.number = number;
      this.body = body;
    }

    @Override
    public long getId() {
      return 1024L + number;
    }

    @Override
    public void run() {
      try {
        body.run();
      } catch (RuntimeException | AssertionError | LinkageError e) {
        failure = e;
      }
    }
  }
}
