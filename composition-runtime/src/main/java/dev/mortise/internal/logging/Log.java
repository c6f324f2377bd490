package dev.mortise.internal.logging;

import dev.mortise.report.Problem;
import dev.mortise.report.Severity;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Mortise's log. SLF4J is slow to start, so it is touched only when there is something to say. */
public final class Log {
  private Log() {}

  private static Logger logger() {
    return LoggerFactory.getLogger("dev.mortise");
  }

  /** Logs a problem as text: a log appender that kept a throwable would keep its plug-in loaded. */
  public static void problem(Problem problem) {
    if (problem.code().severity() == Severity.NOTE) {
      logger().info("{}", problem);
    } else {
      logger().warn("{}", problem);
    }
  }

  public static void warning(String text) {
    logger().warn("{}", text);
  }

  /** Logs a failure that has no place in a report, with its stack trace as text. */
  public static void failure(String what, Throwable failure) {
    StringBuilder text =
        new StringBuilder(what)
            .append(": ")
            .append(describe(failure).replaceAll("\\p{Cntrl}", " "));
    for (StackTraceElement frame : failure.getStackTrace()) {
      text.append("\n\tat ").append(frame);
    }
    logger().warn("{}", text.toString());
  }

  /** Returns what a throwable says of itself, even if its own methods throw. */
  public static String describe(Throwable failure) {
    try {
      return Secrets.mask(String.valueOf(failure.toString()));
    } catch (RuntimeException | Error broken) {
      return failure.getClass().getName();
    }
  }

  /** Calls a listener, which can harm neither the change nor the other listeners. */
  public static void runListener(Runnable listener) {
    try {
      listener.run();
    } catch (Throwable e) {
      failure("A change listener threw", e);
    }
  }

  /** Ends a subscription, whatever it throws. */
  public static void unsubscribe(AutoCloseable subscription) {
    try {
      subscription.close();
    } catch (Exception e) {
      failure("Ending a subscription threw", e);
    }
  }
}
