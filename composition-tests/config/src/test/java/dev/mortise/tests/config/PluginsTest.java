package dev.mortise.tests.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.catalog.TypeCatalog;
import dev.mortise.config.ConfigCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import dev.mortise.testkit.PluginJar;
import dev.mortise.tests.config.Shop.Greeter;
import dev.mortise.tests.config.Shop.Host;
import dev.mortise.tests.config.Shop.Mailer;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class PluginsTest extends ConfigTestBase {
  private static final String ENTRY =
      "<part contract='~Greeter' class='extras.Hi' plugin='extras'><arg>LOUD</arg></part>";
  private static final PluginJar CLASSES =
      PluginJar.ofSource(
          """
          package extras;
          import dev.mortise.*;
          import dev.mortise.tests.config.Shop.*;
          public enum Tone { SOFT, LOUD }
          public record Hi(Tone tone) implements Greeter {
            public String greet(String name) { return tone + " " + name; }
          }
          public record Echo(String word) implements Greeter {
            public String greet(String name) { return word + " " + name; }
          }
          public class Doomed {
            public static final String WORD = fail();
            static String fail() { throw new AssertionError("doomed"); }
          }
          public class Stars implements Interceptor {
            public Object intercept(Invocation call) throws Throwable { return "*" + call.proceed(); }
          }
          @Export(Mailer.class) public class Pigeon implements Mailer {
            public String describe() { return "pigeon"; }
          }
          """);

  private DirectoryCatalog plugins;
  private ConfigCatalog config;
  private CompositionContainer container;

  private Path jar() {
    return folder.resolve("plugins").resolve("extras.jar");
  }

  private void start(String entries) throws IOException {
    Files.createDirectories(jar().getParent());
    plugins = closing(DirectoryCatalog.of(jar().getParent()));
    config = ConfigCatalog.of(write(entries));
    container =
        container(
            config, plugins, TypeCatalog.of(Host.class).filter(part -> entries.contains("pin")));
  }

  private void install(String version) {
    CLASSES.id("extras", version).writeTo(jar());
    plugins.refresh();
  }

  private void uninstall() throws IOException {
    Files.delete(jar());
    plugins.refresh();
  }

  private void edit(String entries) {
    write(entries);
    config.refresh();
  }

  private String greeting() {
    return container.get(Greeter.class).greet("x");
  }

  private WeakReference<ClassLoader> loaderOfGreeter() {
    return new WeakReference<>(container.get(Greeter.class).getClass().getClassLoader());
  }

  @Test
  void anEntryWaitsForItsPluginFollowsItsUpgradeAndLetsItUnload() throws Exception {
    start(ENTRY);
    assertThat(lines(container.report().problems()))
        .containsExactly(
            "2: extras.Hi waits for the plug-in \"extras\", which is not active in this container.");
    install("1");
    assertThat(greeting()).isEqualTo("LOUD x");
    assertThat(container.report().problems()).isEmpty();
    var first = loaderOfGreeter();

    install("2.0");
    var second = loaderOfGreeter();
    assertThat(second.refersTo(first.get())).isFalse();
    uninstall();
    assertThat(container.has(Greeter.class)).isFalse();
    assertThat(container.report().problems())
        .extracting(Problem::code)
        .contains(ProblemCode.UNMET_DEPENDENCY);
    assertThat(plugins.awaitUnloading(Duration.ofSeconds(30))).isEmpty();
    assertThat(first.get()).isNull();
    assertThat(second.get()).isNull();
  }

  @Test
  void aPluginsInterceptorValueAndMistakeAllLetItUnload() throws Exception {
    start(
        """
        <part contract='~Greeter' class='~Annotated'/>
        <interceptor class='extras.Stars' plugin='extras'><calls contract='~Greeter'/></interceptor>
        <value name='tone' type='Object' static='LOUD@extras.Tone' plugin='extras'/>
        <part class='extras.Ecko' plugin='extras'/>
        """);
    install("1");
    assertThat(greeting()).isEqualTo("*Annotated x");
    assertThat(container.get(Object.class, "tone").toString()).isEqualTo("LOUD");
    assertThat(lines(container.report().problems()))
        .containsExactly(
            "5: There is no class extras.Ecko in extras.jar or the host. Did you mean \"extras.Echo\"?");
    uninstall();
    assertThat(greeting()).isEqualTo("Annotated x");
    assertThat(plugins.awaitUnloading(Duration.ofSeconds(30))).isEmpty();
  }

  @Test
  void theInstanceOutlivesEditsCollectionsAndARefusedRemoval() throws IOException {
    start(ENTRY + "<!-- pin -->");
    install("1");
    Greeter running = container.get(Host.class).greeter;
    uninstall();
    assertThat(container.report().toString()).contains("[change-refused]");
    System.gc();
    edit("<value name='v'>1</value>\n" + ENTRY);
    assertThat(config.problems()).isEmpty();
    assertThat(container.get(Greeter.class)).isSameAs(running);
  }

  @Test
  void anEditThatDoesNotFitARunningPluginIsBroken() throws IOException {
    start(ENTRY);
    install("1");
    edit("<value name='v'>1</value>\n" + ENTRY.replace("LOUD", "LAUD"));
    assertThat(lines(config.problems()))
        .containsExactly("3: \"LAUD\" is no Tone. Did you mean \"LOUD\"?");
    assertThat(container.has(String.class, "v")).isFalse();
    assertThat(greeting()).isEqualTo("LOUD x");
    edit(ENTRY.replace("LOUD", "SOFT"));
    assertThat(greeting()).isEqualTo("SOFT x");
  }

  @Test
  void aPartInAPluginRestartsWhenTheValueItImportsIsEdited() throws IOException {
    String echo =
        "<part contract='~Greeter' class='extras.Echo' plugin='extras'><arg import='String' name='w'/></part>";
    start(echo + "<value name='w'>old</value>");
    install("1");
    assertThat(greeting()).isEqualTo("old x");
    edit(echo + "<value name='w'>new</value>");
    assertThat(greeting()).isEqualTo("new x");
  }

  @Test
  void aStaticInitializerThatThrowsAnErrorCostsOnlyItsEntry() throws IOException {
    start(ENTRY + "\n<value name='v' static='WORD@extras.Doomed' plugin='extras'/>");
    install("1");
    assertThat(greeting()).isEqualTo("LOUD x");
    assertThat(lines(container.report().problems()))
        .containsExactly(
            "3: A class that this needs cannot be used: java.lang.AssertionError: doomed");
  }

  @Test
  void aPluginsPartCanBeDisabledBeforeItArrives() throws IOException {
    start("<disable class='extras.Pigeon' plugin='extras'/>");
    assertThat(container.report().problems()).isEmpty();
    install("1");
    assertThat(container.has(Mailer.class)).isFalse();
    edit("");
    assertThat(container.get(Mailer.class).describe()).isEqualTo("pigeon");
  }

  @Test
  void eachContainerSeesOnlyItsOwnPluginsAndAMistypedIdGetsAHint() throws IOException {
    start(ENTRY + "\n<part class='extras.Stars' plugin='extra'/>");
    install("1");
    assertThat(container(config).has(Greeter.class)).isFalse();
    assertThat(greeting()).isEqualTo("LOUD x");
    assertThat(lines(container.report().problems()))
        .singleElement()
        .asString()
        .endsWith("Did you mean \"extras\"?");
  }
}
