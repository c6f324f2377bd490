package dev.mortise.internal.heap;

import java.util.List;
import java.util.regex.Pattern;

/** What to do about the holders that are known. */
final class Remedies {
  private record Remedy(Pattern step, String text) {
    Remedy(String step, String text) {
      this(Pattern.compile(step), text);
    }
  }

  private static final String OPEN =
      "start the host with --add-opens java.base/java.lang=ALL-UNNAMED, so that Mortise can";

  /** The first that matches any step counts, so the particular ones come before the general. */
  private static final List<Remedy> KNOWN =
      List.of(
          new Remedy(
              "ApplicationShutdownHooks",
              "Remove that shutdown hook in a part's close(), or turn it off in the library; or "
                  + OPEN
                  + " remove it."),
          new Remedy(
              "ThreadLocalMap\\$Entry",
              "Remove that thread-local's value in a finally block, or turn it off in the library; or "
                  + OPEN
                  + " clear it."),
          new Remedy(
              "AppContext\\.contextClassLoader",
              "The host's code was the first to use AWT or ImageIO, in a call from the plug-in. Call ImageIO.getUseCache() when the host starts."),
          new Remedy(
              "PlatformRecorder\\.changeListeners",
              "Remove that listener of the flight recorder in a part's close(). For Netty's, start the host with -Dio.netty.jfr.enabled=false."),
          new Remedy(
              "\\.asType(Soft)?Cache",
              "A method handle of the JDK remembers the last type that it was adapted to, until other code adapts it. In Groovy, turn the compiler's option indy off."),
          new Remedy("com\\.sun\\.jmx\\.", "Unregister that MBean in a part's close()."),
          new Remedy(
              "sun\\.security\\.jca\\.Provider",
              "Remove that security provider in a part's close(), or pass it to getInstance without adding it."),
          new Remedy(
              "DriverManager\\.registeredDrivers",
              "Deregister that JDBC driver in a part's close()."),
          new Remedy(
              "java\\.util\\.logging\\.",
              "Remove that handler, filter or level of java.util.logging in a part's close()."),
          new Remedy(
              "UncaughtExceptionHandler$",
              "Put the earlier handler of uncaught exceptions back in a part's close()."),
          new Remedy(
              "java\\.net\\.(Authenticator|ProxySelector|CookieHandler|ResponseCache)\\.",
              "Set that on the plug-in's own client, not for the whole JVM."),
          new Remedy(
              "java\\.lang\\.System\\.props", "Put only strings into the system properties."),
          new Remedy(
              "java\\.beans\\.",
              "Call Introspector.flushCaches() on a thread of the group that inspected its beans."),
          new Remedy(
              "ClassValue",
              "A library keeps its values on the JDK's or the host's classes. Have it remove them in a part's close(), or let the host provide that library."),
          new Remedy(
              "jackson\\.databind\\..*(Cache|TypeFactory|ObjectMapper)",
              "Jackson remembers each class that it has handled. Have the plug-in return types of the host, or give each plug-in an ObjectMapper with a TypeFactory of its own."),
          new Remedy(
              "org\\.springframework\\.|com\\.google\\.inject\\.",
              "The DI container has cached one of its classes. Reach plug-ins through Mortise's bridge, by the host's interfaces."),
          new Remedy(
              "^a global reference of native code",
              "Native code keeps one of its classes. Let the host provide that library."),
          new Remedy(
              "ScheduledFutureTask|DelayScheduler|TimerThread|java\\.util\\.Timer",
              "Cancel that scheduled task in a part's close(). A pool keeps a cancelled one until it is due, unless setRemoveOnCancelPolicy is on."),
          new Remedy(
              "CleanerImpl",
              "Call clean() on that Cleanable in a part's close(), and keep its action from referring to the object that it cleans."),
          new Remedy(
              "^a local variable of (?!java\\.|jdk\\.|sun\\.)",
              "Let that method return, or keep a Live in place of the plug-in's object."),
          new Remedy(
              "\\.contextClassLoader$",
              "Stop that thread in a part's close(). If it is the host's, give its pool a thread factory that sets the context loader."),
          new Remedy(
              "^the (virtual )?thread |^a local variable of",
              "Stop that thread, or cancel its task, in a part's close()."),
          new Remedy(
              "^the static field (?!java\\.|jdk\\.|sun\\.)",
              "Clear that field when the plug-in stops, or keep a Live or text in it."));

  private Remedies() {}

  static String of(List<String> chain) {
    // The last steps name the plug-in's own classes, which may be those of a library that it
    // bundles.
    List<String> holders =
        chain.stream().filter(step -> !step.matches("(an instance of|the class) .*")).toList();
    return KNOWN.stream()
        .filter(remedy -> holders.stream().anyMatch(step -> remedy.step.matcher(step).find()))
        .map(Remedy::text)
        .findFirst()
        .orElse("");
  }
}
