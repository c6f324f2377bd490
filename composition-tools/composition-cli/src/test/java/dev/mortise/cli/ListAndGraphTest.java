package dev.mortise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.testkit.PluginJar;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ListAndGraphTest {
  @TempDir Path temp;
  private Shop shop;

  @BeforeEach
  void writeTheShop() {
    shop = Shop.in(temp);
  }

  private static final PluginJar ODD =
      Shop.plugin(
          "odd",
          """
          @MetadataAnnotation @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME)
          @interface Rated { double score() default Double.NaN; int[] years() default {1, 2}; }
          @Rated @Export(name = "\\"]; <b>&\\\\\\n#") class Odd {}""");

  @Test
  void listShowsPluginsPartsExportsMetadataAndImports() {
    assertThat(shop.run("list").exiting(0))
        .contains(
            "stripe 1.0 (stripe.jar): ACTIVE\n",
            """
              stripe.Stripe, shared: REJECTED
                exports shop.Gateway {fee=2%}
                imports field key: java.lang.String "stripe.key" (one)
            """,
            "The host\n  shop.Menu\n");
  }

  @Test
  void listWritesStrictJsonWithTypedMetadata() {
    shop.add("odd.jar", ODD);
    Run run = shop.run("list", "--json");
    assertThat(run.json("plugins.0.parts.0.exports.0.name")).isEqualTo("\"]; <b>&\\\n#");
    assertThat(run.json("plugins.0.parts.0.exports.0.metadata"))
        .isEqualTo("{\"score\":\"NaN\",\"years\":[1,2]}");
    assertThat(run.json("hostParts.0.imports.0.cardinality")).isEqualTo("live");
  }

  @Test
  void theGraphGroupsByPluginAndMarksTheWayToARootCause() {
    Run run = shop.run("graph", "--json");
    assertThat(run.json("nodes"))
        .contains(
            "\"id\":\"n2\",\"group\":\"pages 1.0 (pages.jar)\",\"lines\":[\"Checkout\",\"exports Page\",\"rejected [missing-export]\"]",
            "\"id\":\"n6\",\"group\":\"stripe 1.0 (stripe.jar)\",\"lines\":[\"Stripe\"",
            "\"id\":\"n7\",\"group\":\"\",\"lines\":[\"String \\\"stripe.key\\\"\",\"missing\"]");
    assertThat(shop.run("graph").exiting(0))
        .contains(
            "subgraph cluster_",
            "n0 -> n1 [label=\"Page\"];",
            "n2 -> n6 [label=\"Gateway\", style=dashed",
            "n6 -> n7");
    assertThat(shop.run("graph", "--format=mermaid").exiting(0))
        .startsWith("flowchart LR")
        .contains("n0 -->|\"Page\"| n1", "n2 -.->|\"Gateway\"| n6", "missing\"]:::rejected");
  }

  @Test
  void aPluginsTextStaysText() {
    shop.add("odd.jar", ODD);
    assertThat(shop.run("list").out()).contains("<b>&\\\\n#");
    assertThat(shop.run("graph").out())
        .contains("exports Odd \\\"\\\"]; <b>&amp;\\\\\\\\n#\\\"\"];");
    assertThat(shop.run("graph", "--format=mermaid").out())
        .contains("#34;#93;#59; #60;b#62;")
        .doesNotContain("<b>");
  }
}
