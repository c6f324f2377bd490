package dev.mortise.cli;

import dev.mortise.testkit.PluginJar;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A host and its plug-ins. Stripe lacks its key, and Checkout falls with it. */
record Shop(Path host, Path plugins) {
  static final PluginJar HOST =
      PluginJar.ofSource(
          """
          package shop;
          import dev.mortise.*;
          public interface Gateway {}
          public interface Unused {}
          public interface Repository<T> {}
          @InheritedExport public interface Page {}
          @Export public class Menu { @Import Live<Page> pages; }""");
  static final PluginJar STRIPE =
      plugin(
          "stripe",
          """
          @Export(Gateway.class) @Shared @ExportMetadata(key = "fee", value = "2%")
          public class Stripe implements Gateway { @Import(name = "stripe.key") String key; }
          class Settings { @Export(name = "stripe-key") static String key = ""; }""");
  static final PluginJar PAGES =
      plugin(
          "pages",
          """
          public class Checkout implements Page { Checkout(Gateway gateway) {} @Export(name = "steps") int steps; }
          public class About implements Page {}
          public class Forgotten {}""");

  static PluginJar plugin(String id, String source) {
    return PluginJar.ofSource("package " + id + "; import dev.mortise.*; import shop.*;" + source)
        .compiledAgainst(HOST)
        .id(id, "1.0");
  }

  static Shop in(Path folder) {
    STRIPE.writeTo(folder.resolve("plugins/stripe.jar"));
    PAGES.writeTo(folder.resolve("plugins/pages.jar"));
    return new Shop(HOST.writeTo(folder.resolve("app.jar")), folder.resolve("plugins"));
  }

  Path add(String fileName, PluginJar jar) {
    return jar.writeTo(plugins.resolve(fileName));
  }

  /** Runs a command on the plug-in folder, with the host. */
  Run run(String... arguments) {
    return Run.of(
        Stream.concat(Stream.of(arguments), Stream.of(plugins, "--host", host)).toArray());
  }
}
