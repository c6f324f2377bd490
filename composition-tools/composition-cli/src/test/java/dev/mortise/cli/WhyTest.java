package dev.mortise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WhyTest {
  @TempDir Path temp;
  private Shop shop;

  @BeforeEach
  void writeTheShop() {
    shop = Shop.in(temp);
  }

  @Test
  void aRejectedPartIsTracedToItsRootCause() {
    assertThat(shop.run("why", "Checkout").exiting(1))
        .startsWith("The part pages.Checkout (pages.jar) is not available.")
        .containsSubsequence(
            "needs exactly one Gateway", "Caused by stripe.Stripe", "stripe.key", "Near miss");
    assertThat(shop.run("why", "Checkout", "--json").json("answers.0.problems.1.subject"))
        .isEqualTo("stripe.Stripe");
  }

  @Test
  void anAvailablePartShowsWhatItIsBoundTo() {
    assertThat(shop.run("why", "shop.Menu").exiting(0))
        .contains("field pages gets pages.About (pages.jar)\n");
  }

  @Test
  void aContractShowsItsExportersThoseRejectedAndItsImporters() {
    assertThat(shop.run("why", "Page").exiting(0))
        .contains(
            "exported by pages.About",
            "imported by shop.Menu",
            "pages.Checkout (pages.jar)\n    [missing-export]");
    assertThat(shop.run("why", "Gateway").exiting(1)).contains("Caused by stripe.Stripe");
    assertThat(shop.run("why", "Page", "--supplied=Gateway").exiting(0))
        .contains("an import of one is ambiguous");
  }

  @Test
  void aContractThatNothingExportsShowsItsNearMisses() {
    for (String name : List.of("stripe.key", "String#stripe.key", "String#stripekey")) {
      assertThat(shop.run("why", name).exiting(1)).containsSubsequence("Near miss", "stripe-key");
    }
    assertThat(shop.run("why", "shop.Unused").exiting(1))
        .contains("nothing that is exported matches");
  }

  @Test
  void aPluginIsExplainedByIdOrFile() {
    shop.add(
        "late.jar",
        Shop.plugin("late", "@Export class Late {}").manifest("Plugin-Dependencies", "maps"));
    assertThat(shop.run("why", "late").exiting(1)).contains("WAITING", "maps");
    assertThat(shop.run("why", "Late").exiting(1)).contains("Its plug-in is not active", "maps");
    assertThat(shop.run("why", "pages.jar").exiting(1))
        .contains("pages.About is available", "pages.Checkout is rejected");
    shop.run("why", "pages", "--supplied=Gateway").exiting(0);
  }

  @Test
  void aClassWithoutAnExportAndAnUnknownNameAreToldApart() {
    assertThat(shop.run("why", "Forgotten").exiting(1))
        .contains("pages.Forgotten (pages.jar)", "no @Export");
    assertThat(shop.run("why", "Nobody").exiting(1)).contains("is named Nobody", "stripe 1.0");
  }
}
