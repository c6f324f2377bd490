package com.acme.greeter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.plugin.PluginState;
import dev.mortise.testkit.PluginHost;
import dev.mortise.testkit.PluginJar;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class PluginHostTest {
  private static final List<Path> installedFiles = new ArrayList<>();

  @RegisterExtension static final PluginHost host = PluginHost.create();

  @RegisterExtension
  final PluginHost impatient =
      PluginHost.builder()
          .unloadingPatience(Duration.ofMillis(200))
          .hostClasses(Greeting.class)
          .catalog(plugins -> plugins.hostVersion("2"))
          .container(container -> container.catalog(TypeCatalog.of(Reception.class)))
          .build();

  @Export
  record Reception(Greeting greeting) {}

  @Export(Greeting.class)
  static class Nested implements Greeting {
    @Override
    public String greet(String name) {
      return "Nested " + name;
    }
  }

  private static PluginJar greeter() {
    return PluginJar.ofClasses(Greeter.class).id("greeter", "1");
  }

  private static PluginJar saying(String body) {
    return PluginJar.ofSource(
        """
        package hi;
        @dev.mortise.Export(com.acme.greeter.Greeting.class)
        public class Hi implements com.acme.greeter.Greeting { %s }"""
            .formatted(body));
  }

  private static String greet(PluginHost host) {
    return host.container().get(Greeting.class).greet("you");
  }

  @AfterAll
  static void theFoldersAreDeletedAfterEachTest() {
    assertThat(installedFiles).allSatisfy(file -> assertThat(file.getParent()).doesNotExist());
  }

  @Test
  void aClassFromTheTestsClassPathIsDefinedByThePluginsLoader() {
    installedFiles.add(host.fake(Clock.class, Clock.systemUTC()).install(greeter()).file());
    Class<?> defined = host.container().get(Greeting.class).getClass();
    assertThat(defined.getName()).isEqualTo(Greeter.class.getName());
    assertThat(defined).isNotSameAs(Greeter.class);
  }

  @Test
  void aClassNestedInTheTestCanBeAPlugin() throws InterruptedException {
    String id = host.install(PluginJar.ofClasses(Nested.class)).id();
    assertThat(id).isEqualTo("plugin1");
    assertThat(greet(host)).isEqualTo("Nested you");
    host.assertUnloads(id);
  }

  @Test
  void aWholeProjectCanBeAPluginWhileItsContractStaysTheHosts() {
    impatient.fake(Clock.class, Clock.systemUTC()).install(PluginJar.ofProject(Greeter.class));
    assertThat(impatient.container().getAll(Greeting.class))
        .hasSize(2)
        .allMatch(each -> each.getClass().getClassLoader() != Greeter.class.getClassLoader());
  }

  @Test
  void aProjectIsAlsoReadFromAJar() {
    assertThat(PluginJar.ofProject(Test.class).entries())
        .containsKey("org/junit/jupiter/api/AfterAll.class");
    assertThatThrownBy(() -> PluginJar.ofProject(String.class)).hasMessageContaining("String");
  }

  @Test
  void aMissingImportFailsTheAssertionUntilItIsFaked() {
    host.install(greeter());
    assertThatThrownBy(host::assertComposes)
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("Greeter", "[missing-export]", "Clock");
    host.fake(Contract.of(Clock.class), Clock.systemUTC()).assertComposes();
  }

  @Test
  void nothingAnEmptyJarAndAWaitingPluginDoNotCompose() {
    assertThatThrownBy(host::assertComposes).hasMessage("No plug-in is installed");
    host.install(PluginJar.ofClasses());
    assertThatThrownBy(host::assertComposes).hasMessageContaining("[empty-plugin]");
    PluginInfo waiting = impatient.install(greeter().manifest("Plugin-Requires", "[3,)"));
    assertThat(waiting.state()).isEqualTo(PluginState.WAITING);
    assertThatThrownBy(impatient::assertComposes).hasMessageContaining("[unmet-dependency]");
  }

  @Test
  void aPluginIsReplacedAndRemovedWhileTheContainerRuns() throws InterruptedException {
    host.install(saying("public String greet(String name) { return \"one\"; }").id("hi", "1"));
    assertThat(greet(host)).isEqualTo("one");
    PluginJar two = saying("public String greet(String name) { return \"two\"; }").id("hi", "2");
    assertThat(host.replace("hi", two).version()).isEqualTo("2");
    assertThat(greet(host)).isEqualTo("two");
    host.remove("hi");
    assertThat(host.container().has(Greeting.class)).isFalse();
    host.assertUnloads("hi");
  }

  @Test
  void aReplacementThatThrowsIsReturnedAsRefused() {
    host.fake(Clock.class, Clock.systemUTC()).install(greeter());
    assertThat(greet(host)).endsWith("you");
    PluginJar broken =
        PluginJar.ofSource(
                """
                package com.acme.greeter;
                @dev.mortise.Export(Greeting.class) public class Greeter implements Greeting {
                  Greeter() { throw new IllegalStateException("broken"); }
                  public String greet(String name) { return ""; }
                }""")
            .id("greeter", "2");
    assertThat(host.replace("greeter", broken).state()).isEqualTo(PluginState.REFUSED);
    assertThat(greet(host)).endsWith("you");
    assertThatThrownBy(host::assertComposes).hasMessageContaining("broken");
  }

  @Test
  void anObjectThatTheTestKeepsFailsTheUnloadingAssertion() {
    impatient.fake(Clock.class, Clock.systemUTC()).install(greeter());
    Greeting kept = impatient.container().get(Greeting.class);
    assertThatThrownBy(() -> impatient.assertUnloads("greeter"))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("greeter.jar", "[loader-retained]", "a local variable of");
    assertThat(kept.greet("me")).endsWith("me");
  }

  @Test
  void aThreadThatThePluginLeavesRunningIsNamed() {
    CountDownLatch end = new CountDownLatch(1);
    impatient.fake(CountDownLatch.class, end);
    impatient.install(
        saying(
            """
            Hi(java.util.concurrent.CountDownLatch end) {
              new Thread(() -> { try { end.await(); } catch (InterruptedException e) {} }, "poller").start();
            }
            public String greet(String name) { return name; }"""));
    try {
      assertThat(greet(impatient)).isEqualTo("you");
      assertThatThrownBy(() -> impatient.assertUnloads("plugin1")).hasMessageContaining("poller");
    } finally {
      end.countDown();
    }
  }

  @Test
  void aPluginThatTheHostPinsOrThatNeverRanDoesNotUnload() {
    impatient.fake(Clock.class, Clock.systemUTC()).install(greeter());
    assertThat(impatient.container().get(Reception.class).greeting()).isNotNull();
    assertThatThrownBy(() -> impatient.assertUnloads("greeter"))
        .hasMessageContainingAll("cannot be removed", "Reception");
    assertThatThrownBy(() -> impatient.assertUnloads("greter"))
        .hasMessageContainingAll("greter", "[greeter]");
  }

  @Test
  void aBuiltJarIsInstalledAsItIs(@TempDir Path temp) throws Exception {
    host.fake(Clock.class, Clock.systemUTC()).install(greeter().writeTo(temp.resolve("g.jar")));
    assertThat(host.container().get(Greeting.class)).isNotInstanceOf(Greeter.class);
    Path damaged = Files.writeString(temp.resolve("damaged.jar"), "no zip");
    assertThat(host.install(damaged).state()).isEqualTo(PluginState.FAILED);
  }

  @Test
  void misuseIsExplained() {
    host.install(greeter());
    assertThatThrownBy(() -> host.install(greeter())).hasMessageContaining("use replace");
    assertThatThrownBy(() -> host.remove("other")).hasMessageContainingAll("other", "greeter");
    assertThatThrownBy(() -> PluginHost.create().container())
        .hasMessageContaining("@RegisterExtension");
    assertThatThrownBy(() -> host.install(saying(""))).hasMessageContaining("does not compile");
  }

  @Test
  void settingsDataAndStateOutlastARestart() {
    host.fake(Clock.class, Clock.systemUTC()).settings("hi", Map.of("word", "Grüezi"));
    host.install(
        saying(
                """
      record Settings(String word) {}
      @dev.mortise.Import dev.mortise.PluginContext plugin;
      @dev.mortise.Import java.time.Clock clock;
      public String greet(String name) { plugin.dataFolder(); return plugin.settings(Settings.class).word(); }""")
            .id("hi", "1"));
    host.container().get(Greeting.class).greet("");
    host.replace(
        "hi",
        saying(
                "Hi() { throw new IllegalStateException(); } public String greet(String name) { return name; }")
            .id("hi", "2"));

    host.restart();

    assertThat(host.container().get(Greeting.class).greet("")).isEqualTo("Grüezi");
    assertThat(host.dataFolder("hi")).isDirectory();
    host.settings("hi", Map.of("word", "Hoi"));
    assertThat(host.container().get(Greeting.class).greet("")).isEqualTo("Hoi");
  }
}
