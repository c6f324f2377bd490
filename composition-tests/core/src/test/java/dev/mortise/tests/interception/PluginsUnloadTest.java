package dev.mortise.tests.interception;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Decorates;
import dev.mortise.Export;
import dev.mortise.Interceptor;
import dev.mortise.Intercepts;
import dev.mortise.Invocation;
import dev.mortise.catalog.ExportProvider;
import dev.mortise.catalog.FactoryExportProvider;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Jars;
import dev.mortise.tests.sources.remote.Remote;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Wrappers and factories with real plug-ins, none of which may stay loaded once it has left. */
public class PluginsUnloadTest extends ContainerTest {
  /** The host's contract. */
  public interface Greeter {
    String greet();
  }

  private static final String REMOTE_USER =
"""
public interface Names extends dev.mortise.tests.sources.remote.Remote { String name(); }
@Export(Greeter.class) public class User implements Greeter {
  private final String name;
  User(Names names) { name = names.name(); %s }
  public String greet() { return name; }
}
""";

  private static final Jars JARS =
      new Jars(
          PluginsUnloadTest.class,
          Map.of(
              "loud",
              "@Intercepts(Greeter.class) public class Loud extends Traced implements Interceptor { public Object intercept(Invocation call) throws Throwable { return call.proceed() + \"!\"; } }",
              "polite",
              "@Decorates(Greeter.class) public class Polite implements Greeter { @Import Greeter inner; public String greet() { return inner.greet() + \" please\"; } }",
              "french",
              "@Export(Greeter.class) public class French extends Traced implements Greeter { public String greet() { return \"salut\"; } }",
              "percall",
              "@Export(Greeter.class) @ScopePerCall(\"call\") public class PerCall implements Greeter { public String greet() { return \"hi\"; } }",
              "hot",
              "@Export(Greeter.class) @NonShared public class Hot implements Greeter { @Import Piece piece; public String greet() { return \"hot\"; } } @Export @NonShared public class Piece {}",
              "remote",
              REMOTE_USER.formatted(""),
              "broken",
              REMOTE_USER.formatted("throw new IllegalStateException();")));

  @Export(Greeter.class)
  static class English implements Greeter {
    @Override
    public String greet() {
      return "hello";
    }
  }

  @Decorates(value = Greeter.class, order = -1)
  record Quoted(Greeter inner) implements Greeter {
    @Override
    public String greet() {
      return "'" + inner.greet() + "'";
    }
  }

  @Intercepts(order = -1)
  static class Passing implements Interceptor {
    @Override
    public Object intercept(Invocation call) throws Throwable {
      return call.proceed();
    }
  }

  @TempDir Path folder;
  private DirectoryCatalog plugins;

  @BeforeEach
  void openTheFolder() {
    plugins = closedLater(DirectoryCatalog.of(folder));
  }

  private void install(String name) {
    JARS.of(name).writeTo(folder.resolve("plugin.jar"));
    plugins.refresh();
  }

  private void removeAndAwaitUnloading() throws Exception {
    Files.delete(folder.resolve("plugin.jar"));
    plugins.refresh();
    assertThat(plugins.parts()).isEmpty();
    assertThat(plugins.awaitUnloading(Duration.ofSeconds(20))).isEmpty();
  }

  @Test
  void aPluginBringsAndWithdrawsAnInterceptor() throws Exception {
    Greeter greeter = container(plugins, catalog(English.class)).live(Greeter.class).proxy();
    assertThat(greeter.greet()).isEqualTo("hello");
    install("loud");
    assertThat(greeter.greet()).isEqualTo("hello!");
    removeAndAwaitUnloading();
    assertThat(greeter.greet()).isEqualTo("hello");
    assertThat(Events.take()).containsExactly("new Loud", "close Loud");
  }

  @Test
  void aPluginBringsAndWithdrawsADecoratorOfSharedAndOfNewInstances() throws Exception {
    var container =
        container(
            plugins,
            catalog(English.class, Quoted.class),
            registered(Registration.of(Greeter.class).toSupplier(English::new).nonShared()));
    List<Greeter> greeters = container.getAll(Greeter.class);
    install("polite");
    assertThat(greeters).map(Greeter::greet).containsExactly("'hello please'", "'hello please'");
    removeAndAwaitUnloading();
    assertThat(greeters).map(Greeter::greet).containsExactly("'hello'", "'hello'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"french", "percall", "hot"})
  void anInterceptedAndDecoratedPluginUnloads(String name) throws Exception {
    Greeter greeter =
        container(plugins, catalog(Passing.class, Quoted.class)).live(Greeter.class).proxy();
    install(name);
    assertThat(greeter.greet()).startsWith("'");
    removeAndAwaitUnloading();
  }

  @Test
  void aPluginWhoseGraphWasCompiledUnloads() throws Exception {
    var container = container(plugins);
    install("hot");
    for (int i = 0; i < 2_500; i++) {
      assertThat(container.get(Greeter.class).greet()).isEqualTo("hot");
    }
    removeAndAwaitUnloading();
  }

  @Test
  void aFactoryBackedInterfaceKeepsNeitherItsPluginNorARefusedReplacementLoaded() throws Exception {
    ExportProvider provider =
        FactoryExportProvider.forSubtypesOf(Remote.class)
            .using(
                type ->
                    type.cast(
                        Proxy.newProxyInstance(
                            type.getClassLoader(),
                            new Class<?>[] {type},
                            (self, method, arguments) -> "remote")));
    Greeter greeter =
        closedLater(CompositionContainer.builder().catalog(plugins).provider(provider).build())
            .live(Greeter.class)
            .proxy();
    install("remote");
    assertThat(greeter.greet()).isEqualTo("remote");
    install("broken");
    assertThat(plugins.problems()).extracting(Problem::code).contains(ProblemCode.CHANGE_REFUSED);
    assertThat(greeter.greet()).isEqualTo("remote");
    removeAndAwaitUnloading();
  }
}
