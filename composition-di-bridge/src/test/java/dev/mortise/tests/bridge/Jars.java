package dev.mortise.tests.bridge;

import dev.mortise.testkit.PluginJar;

/** Plug-ins that export a greeter. Each is compiled once. */
public final class Jars {
  public static final PluginJar FIRST = greeter("", "", "\"v1\"");
  public static final PluginJar SECOND = greeter("", "", "\"v2\"");

  private Jars() {}

  public static PluginJar greeter(String annotations, String members, String greeting) {
    return PluginJar.ofSource(
        """
        package plugin;
        import dev.mortise.*;
        import dev.mortise.tests.bridge.Fixtures.*;
        @Export(Greeter.class) %s
        public class PluginGreeter implements Greeter {
          %s
          public String greet() { return %s; }
        }
        """
            .formatted(annotations, members, greeting));
  }
}
