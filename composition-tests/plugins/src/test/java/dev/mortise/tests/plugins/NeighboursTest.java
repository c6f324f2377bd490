package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Explanations know the other plug-ins in the folder. */
class NeighboursTest extends HostFixture {
  private static final PluginJar BASE =
      Jars.in(
              "base",
              "public interface Suffix {} @InheritedExport public interface Hook {} @Export public class Tools {}")
          .id("base", "1");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@Export class Bang implements base.Suffix {}",
        "class Bang implements base.Hook {}",
        "@Export record Bang(base.Tools tools) {}",
        "@Export record Bang(base.Suffix suffix) {}",
        "@Eager class Bang { Object tools = new base.Tools(); }"
      })
  void aClassThatANeighbourHasMeansAMissingDependency(String source) {
    put("base.jar", BASE);
    put("ext.jar", Jars.of(source).compiledAgainst(BASE));
    start(builder().disable("base"));
    assertThat(problems()).contains("a class that base.jar has; name base in Plugin-Dependencies");
  }

  @Test
  void theAdviceFollowsTheFolderAndIsNotStored() throws IOException {
    put("ext.jar", Jars.of("@Export class Bang implements base.Suffix {}").compiledAgainst(BASE));
    start();
    deploy("base.jar", BASE);
    assertThat(problems()).contains("Plugin-Dependencies");
    remove("base.jar");
    assertThat(problems()).contains("a class that is absent").doesNotContain("Plugin-Dependencies");
  }

  @Test
  void aCallThatFailsLaterHasTheAdviceInItsStackTrace() {
    put("base.jar", BASE);
    put("ext.jar", Jars.running("return new base.Tools().toString();", "").compiledAgainst(BASE));
    start();
    assertThatThrownBy(this::greeting)
        .isInstanceOf(NoClassDefFoundError.class)
        .hasStackTraceContaining("name base in Plugin-Dependencies");
  }
}
