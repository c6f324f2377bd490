package dev.mortise.internal.logging;

import dev.mortise.report.Problem;
import dev.mortise.report.Severity;
import java.lang.module.ModuleDescriptor;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Mortise's log. SLF4J is slow to start, so it is touched only when there is something to say and a
 * provider to take it. Without one, warnings go to standard error.
 */
public final class Log {
  private static final String PROVIDER = "org.slf4j.spi.SLF4JServiceProvider";

  private static final String SERVICE = "META-INF/services/" + PROVIDER;

  private static volatile @Nullable Boolean hasProvider;
  private static volatile @Nullable Boolean silenced;

  private Log() {}

  private static Logger logger() {
    return LoggerFactory.getLogger("dev.mortise");
  }

  private static boolean hasProvider() {
    Boolean known = hasProvider;
    if (known == null) {
      ClassLoader loader = loader();
      known =
          loader.getResource(SERVICE) != null
              || System.getProperty("slf4j.provider") != null
              || isProvidedByAModule()
              || hasOldBinding(loader);
      hasProvider = known;
    }
    return known;
  }

  private static boolean isProvidedByAModule() {
    ModuleLayer layer = Logger.class.getModule().getLayer();
    for (Module module : layer == null ? Set.<Module>of() : layer.modules()) {
      for (ModuleDescriptor.Provides provided : module.getDescriptor().provides()) {
        if (provided.service().equals(PROVIDER)) {
          return true;
        }
      }
    }
    return false;
  }

  /** SLF4J 1.7 has bindings, which 2.0 passes over. */
  private static boolean hasOldBinding(ClassLoader loader) {
    return loader.getResource("org/slf4j/impl/StaticLoggerBinder.class") != null
        && !LoggerFactory.getILoggerFactory().getClass().getName().endsWith(".NOPLoggerFactory");
  }

  public static boolean takesInfo() {
    return hasProvider() && !isSilenced() && logger().isInfoEnabled();
  }

  /** Returns whether the first provider is that of slf4j-nop, which it is no use to start. */
  private static boolean isSilenced() {
    Boolean known = silenced;
    if (known == null) {
      String first = String.valueOf(loader().getResource(SERVICE));
      known =
          first.endsWith(SERVICE)
              && System.getProperty("slf4j.provider") == null
              && String.valueOf(loader().getResource("org/slf4j/nop/NOPServiceProvider.class"))
                  .startsWith(first.substring(0, first.length() - SERVICE.length()));
      silenced = known;
    }
    return known;
  }

  private static ClassLoader loader() {
    return Objects.requireNonNullElse(
        Logger.class.getClassLoader(), ClassLoader.getSystemClassLoader());
  }

  /** Logs an event on one line, whatever the names in it are. */
  public static void info(String text) {
    char[] line = text.toCharArray();
    for (int i = 0; i < line.length; i++) {
      line[i] =
          Character.isISOControl(line[i]) || line[i] == 0x2028 || line[i] == 0x2029 ? ' ' : line[i];
    }
    if (hasProvider()) {
      logger().info("{}", new String(line));
    }
  }

  /** Logs a problem as text: a log appender that kept a throwable would keep its plug-in loaded. */
  public static void problem(Problem problem) {
    if (problem.code().severity() != Severity.NOTE) {
      warning(problem + remedyFor(problem));
    } else if (hasProvider()) {
      logger().info("{}", problem);
    }
  }

  /** The report leaves these to the manual, but someone who only sees the log needs them. */
  private static String remedyFor(Problem problem) {
    return switch (problem.code()) {
      case MISSING_EXPORT ->
          problem.causes().isEmpty() && problem.nearMisses().isEmpty()
              ? "\n  Export one, in the plug-in or the host, or make the import Optional."
              : "";
      case NEWER_JAVA ->
          "\n  Compile it with --release " + Runtime.version().feature() + ", or run a newer Java.";
      default -> "";
    };
  }

  public static void warning(String text) {
    if (hasProvider()) {
      logger().warn("{}", text);
    } else {
      System.err.println("Mortise: " + text);
    }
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
    warning(text.toString());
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
