package dev.mortise.tests.plugins;

import com.acme.chaos.Actor;
import com.acme.chaos.Role;
import com.acme.chaos.Stage;
import com.acme.chaos.Ticket;
import com.acme.chaos.Vault;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.ImportingConstructor;
import dev.mortise.Interceptor;
import dev.mortise.Intercepts;
import dev.mortise.Invocation;
import dev.mortise.Live;
import dev.mortise.testkit.PluginJar;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The plug-ins and host parts of {@link ChaosTest}. Each vault is exported under its role's name.
 */
final class ChaosParts {
  private static final String COMMON =
      """
      import com.acme.chaos.*;
      class Version {
        static int read() {
          try (var in = Version.class.getResourceAsStream("/version.txt")) {
            return Integer.parseInt(new String(in.readAllBytes(), "UTF-8"));
          } catch (java.io.IOException e) { throw new java.io.UncheckedIOException(e); }
        }
      }
      """;

  private static final String VAULT =
      """
      @Export(value = Vault.class, name = "SHARED") @ExportMetadata(key = "own", value = "yes")
      public class Main extends Actor implements Vault {
        @ImportingConstructor public Main(Stage stage) { super(stage, Role.SHARED, Version.read()); }
      }
      @Export(value = Vault.class, name = "SCOPED") @ExportMetadata(key = "own", value = "yes") @Scoped("request")
      public class Drawer extends Actor implements Vault {
        @ImportingConstructor public Drawer(Stage stage) { super(stage, Role.SCOPED, Version.read()); }
      }
      @Export(value = Vault.class, name = "NON_SHARED") @ExportMetadata(key = "own", value = "yes") @NonShared
      public class Box extends Actor implements Vault {
        @ImportingConstructor public Box(Stage stage) { super(stage, Role.NON_SHARED, Version.read()); }
      }
      @Intercepts(value = Vault.class, where = "own=yes", required = REQUIRED)
      public class Guard extends Actor implements Interceptor {
        @ImportingConstructor public Guard(Stage stage) { super(stage, Role.PLUGIN_GUARD, Version.read()); }
        public Object intercept(Invocation call) throws Throwable { return Ticket.stampAndProceed(Role.PLUGIN_GUARD, call); }
      }
      """;

  private static final String TELLER =
      """
      @Export(value = Vault.class, name = "TELLER")
      public class Teller extends Actor implements Vault {
        private final Vault vault;
        @ImportingConstructor public Teller(Stage stage, @Import(name = "SHARED") Vault vault) {
          super(stage, Role.TELLER, Version.read());
          this.vault = vault;
          life.call(vault);
        }
        public void open(Ticket ticket) { super.open(ticket); life.call(vault); }
        public void close() { life.call(vault); super.close(); }
      }
      """;

  /** Each source is compiled once; a version differs only in a resource. */
  private static final Map<String, Map<String, byte[]>> COMPILED = new ConcurrentHashMap<>();

  private ChaosParts() {}

  static PluginJar jar(String plugin, int version, boolean required) {
    String source = plugin.equals("vault") ? VAULT.replace("REQUIRED", "" + required) : TELLER;
    PluginJar jar = PluginJar.ofSource();
    COMPILED
        .computeIfAbsent(source, text -> Jars.in(plugin, COMMON + text).entries())
        .forEach(
            (name, bytes) -> {
              if (name.endsWith(".class")) {
                jar.resource(name, bytes);
              }
            });
    return jar.id(plugin, "" + version).resource("version.txt", "" + version);
  }

  abstract static class HostGuard extends Actor implements Interceptor {
    HostGuard(Stage stage) {
      super(stage, Role.HOST_GUARD, 0);
    }

    @Override
    public Object intercept(Invocation call) throws Throwable {
      return Ticket.stampAndProceed(Role.HOST_GUARD, call);
    }
  }

  /** A guard only because its container is strict. */
  @Intercepts(Vault.class)
  static final class StrictGuard extends HostGuard {
    @ImportingConstructor
    StrictGuard(Stage stage) {
      super(stage);
    }
  }

  @Intercepts(value = Vault.class, required = true)
  static final class RequiredGuard extends HostGuard {
    @ImportingConstructor
    RequiredGuard(Stage stage) {
      super(stage);
    }
  }

  @Export(value = Vault.class, name = "BRANCH")
  static final class Branch extends Actor implements Vault {
    private final Vault vault;

    @ImportingConstructor
    Branch(Stage stage, @Import(name = "SHARED") Live<Vault> vaults) {
      super(stage, Role.BRANCH, 0);
      vault = vaults.proxy();
    }

    @Override
    public void open(Ticket ticket) {
      super.open(ticket);
      life.call(vault);
    }

    @Override
    public void close() {
      life.call(vault);
      super.close();
    }
  }
}
