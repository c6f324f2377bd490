package dev.mortise.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.ExportFactory;
import dev.mortise.Lazy;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.ExportProvider;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.PartDefinition;
import dev.mortise.report.ProblemCode;
import dev.mortise.tests.fixtures.BothReaders;
import jakarta.inject.Provider;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Rules 6 to 8. */
class CardinalityTest extends BothReaders {
  private static final Contract<String> TEXT = Contract.of(String.class);

  static class First {
    @Export static String value = "first";
  }

  static class Second {
    @Export static String value = "second";
  }

  static class Urgent {
    @Export(priority = 5)
    static String value = "urgent";
  }

  private static ExportProvider providing(String value) {
    List<PartDefinition> parts = List.of(Registration.of(String.class).toInstance(value).build());
    return contract -> parts;
  }

  @Test
  void aManyImportIsOrderedByPriorityThenSourceThenName() {
    var container =
        closedLater(
            CompositionContainer.builder()
                .provider(providing("provided"))
                .catalog(catalog(Second.class))
                .catalog(catalog(First.class))
                .parent(container(Urgent.class, First.class))
                .build());
    container.compose(new CompositionBatch().addValue(TEXT, "batch"));
    assertThat(container.getAll(TEXT))
        .containsExactly("urgent", "batch", "first", "second", "provided", "first");
  }

  @Test
  void theFirstSourceWithAMatchDecidesASingleImportWhateverThePrioritiesOfLaterOnes() {
    var parent = container(Urgent.class);
    var catalogs = AggregateCatalog.of();
    var container =
        closedLater(
            CompositionContainer.builder()
                .catalog(catalogs)
                .provider(providing("provided"))
                .parent(parent)
                .build());
    assertThat(container.get(TEXT)).isEqualTo("provided");
    catalogs.add(catalog(First.class));
    assertThat(container.get(TEXT)).isEqualTo("first");
    container.compose(new CompositionBatch().addValue(TEXT, "batch"));
    assertThat(container.get(TEXT)).isEqualTo("batch");
    assertThat(parent.getAll(TEXT)).containsExactly("urgent");
  }

  @Test
  void aPreferredProviderIsAskedBeforeTheCatalogs() {
    var container =
        closedLater(
            CompositionContainer.builder()
                .catalog(catalog(Urgent.class))
                .preferredProvider(providing("provided"))
                .build());
    assertThat(container.get(TEXT)).isEqualTo("provided");
  }

  @Test
  void theHighestPriorityWinsAndATieIsNotPassedOverForTheParent() {
    assertThat(container(First.class, Second.class, Urgent.class).get(TEXT)).isEqualTo("urgent");
    var tied = child(container(Urgent.class), catalog(First.class, Second.class));
    assertThat(tied.whyNot(TEXT).orElseThrow().code()).isEqualTo(ProblemCode.AMBIGUOUS_EXPORT);
    assertThat(tied.find(TEXT)).isEmpty();
  }

  @Export
  record Eager(String text) {}

  @Export
  record Later(Lazy<String> text) {}

  @Export
  record Provided(Provider<String> text) {}

  @Export
  record Made(ExportFactory<String> text) {}

  @Export
  record Maybe(Optional<String> text) {}

  @Test
  void aParentsPartsNeverSeeAChildsExports() {
    var child = child(container(Maybe.class, Eager.class), catalog(First.class));
    assertThat(child.get(Maybe.class).text()).isEmpty();
    assertThat(child.has(Eager.class)).isFalse();
  }

  @Test
  void lazyProviderAndFactoryImportsAreAsRequiredAsAnyOther() {
    assertThat(
            problems(container(Eager.class, Later.class, Provided.class, Made.class, Maybe.class)))
        .containsExactly(
            "missing-export Eager",
            "missing-export Later",
            "missing-export Made",
            "missing-export Provided");
  }

  @Test
  void aTieRejectsARequiredImportAndEmptiesAnOptionalOne() {
    var container = container(First.class, Second.class, Later.class, Maybe.class);
    assertThat(container.get(Maybe.class).text()).isEmpty();
    assertThat(problems(container))
        .containsExactly("ambiguous-export Later", "ambiguous-optional Maybe");
  }
}
