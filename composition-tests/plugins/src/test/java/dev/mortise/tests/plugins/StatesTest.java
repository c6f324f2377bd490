package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.container.CompositionContainer;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Listing, disabling and enabling plug-ins, and listening to them. */
class StatesTest extends HostFixture {
  @Test
  void aDisabledPluginStaysOffThroughAnUpgradeAndItsDependentsWait() {
    put("a.jar", Jars.greeter("a", "1"));
    put("b.jar", Jars.dependent("b", "1", "a"));
    start();
    catalog.disable("a");
    deploy("a.jar", Jars.greeter("a", "2"));
    assertThat(states()).containsExactly("a 2 (a.jar): DISABLED", "b 1 (b.jar): WAITING");
    assertThat(problems()).endsWith("It needs the plug-in a, which is disabled.");
    assertThat(greetings()).isEmpty();
    catalog.enable("a");
    assertThat(greetings()).containsExactly("a 2", "b 1");
  }

  @Test
  void aPluginCanStartDisabled() {
    put("a.jar", Jars.greeter("a", "1"));
    start(builder().disable("a"));
    assertThat(states()).containsExactly("a 1 (a.jar): DISABLED");
    assertThatThrownBy(() -> catalog.enable("b"))
        .hasMessage("There is no plug-in \"b\"; there are [a]");
  }

  @Test
  void listenersHearEachChangeInOrderWhateverAnotherListenerDoes() throws Exception {
    start();
    AutoCloseable meddler =
        catalog.onPluginEvent(
            event -> {
              if (event.toString().equals("STARTED a 1 (a.jar): ACTIVE")) {
                catalog.disable("b");
              }
              throw new IllegalStateException("a faulty listener");
            });
    put("b.jar", Jars.dependent("b", "1", "a"));
    deploy("a.jar", Jars.greeter("a", "1"));
    meddler.close();
    deploy("a.jar", Jars.greeter("a", "2"));
    remove("a.jar");
    assertThat(events)
        .containsExactly(
            "STARTED a", "STARTED b", "STOPPED b", "HELD_BACK b", "REPLACED a", "STOPPED a");
  }

  @Test
  void aCatalogClosedFirstServesItsContainerToTheEnd() {
    put("a.jar", Jars.greeter("a", "1"));
    watch();
    catalog.close();
    assertThat(greetings()).containsExactly("a 1");
    assertThatThrownBy(catalog::refresh).hasMessage("The catalog is closed");
    container.close();
    assertThat(work).isEmptyDirectory();
  }

  @Test
  void aPluginThatMakesAFilterThrowHoldsUpNoOther() {
    catalog = builder().build();
    container =
        CompositionContainer.of(
            catalog.filter(
                part -> {
                  if (part.origin().location().equals("bad.jar")) {
                    throw new IllegalStateException("not this one");
                  }
                  return true;
                }));
    put("bad.jar", Jars.greeter("bad", "1"));
    deploy("good.jar", Jars.greeter("good", "1"));
    assertThat(greetings()).containsExactly("good 1");
  }

  @Test
  void theBuilderRefusesWhatCannotBeMeant() {
    assertThatThrownBy(() -> builder().share("com.acme.*"))
        .hasMessage("\"com.acme.*\" is not the name of a package, such as com.acme.api");
    assertThatThrownBy(() -> builder().share("a").isolate("a"))
        .hasMessage("a cannot be both shared and isolated");
    assertThatThrownBy(() -> builder().watch(Duration.ZERO))
        .hasMessageContaining("must be positive");
    assertThatThrownBy(() -> builder().maxEntries(0)).hasMessageContaining("must be positive");
    assertThatThrownBy(() -> builder().trustChecksums("abc")).hasMessageContaining("not a SHA-256");
    assertThatThrownBy(() -> builder().cacheFolder(folder.resolve("cache")).build())
        .hasMessageContaining("never written to");
  }
}
