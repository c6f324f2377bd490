package dev.mortise.tests.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.NonShared;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.Registration;
import dev.mortise.report.PartStatus;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import jakarta.inject.Provider;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DepthTest extends ContainerTest {
  static class Link implements AutoCloseable {
    Link next;

    Link() {}

    Link(Link next) {
      this.next = next;
    }

    Link(List<Link> next) {
      this.next = next.get(0);
    }

    public void setNext(Optional<Link> next) {
      this.next = next.orElseThrow();
    }

    @Override
    public void close() {
      Events.add("closed");
    }
  }

  static class Following extends Link {
    @Import(recompose = true)
    public void setFollowed(Link next) {
      this.next = next;
    }
  }

  enum Style {
    CONSTRUCTOR,
    MANY,
    OPTIONAL_SETTER,
    RECOMPOSED,
    FACTORY
  }

  private static Contract<Link> link(int number) {
    return Contract.of(Link.class).named("link" + number);
  }

  private static Catalog chain(int from, int to, Style style, boolean shared) {
    return registered(
        IntStream.range(from, to)
            .mapToObj(
                number -> {
                  Registration<Link> link = Registration.of(link(number));
                  Contract<Link> next = link(number - 1);
                  Registration<Link> wired =
                      number == 0
                          ? link.constructor()
                          : switch (style) {
                            case CONSTRUCTOR -> link.constructor(Link.class).argument(0, next);
                            case MANY -> link.constructor(List.class).argument(0, next);
                            case OPTIONAL_SETTER -> link.constructor().property("next", next);
                            case RECOMPOSED -> link.to(Following.class).property("followed", next);
                            case FACTORY ->
                                link.toFactory(imports -> new Link(imports.get(next)), next);
                          };
                  return shared ? wired.shared() : wired.nonShared();
                })
            .toArray(Registration<?>[]::new));
  }

  @ParameterizedTest
  @EnumSource
  void aChainOfAThousandIsBuiltAndClosedOnTheDefaultStack(Style style) throws Exception {
    for (boolean shared : List.of(true, false)) {
      var container = container(chain(0, 1_000, style, shared));
      Link first = Background.start(() -> container.get(link(999))).result();
      assertThat(Stream.iterate(first, Objects::nonNull, each -> each.next).count())
          .isEqualTo(1_000);
      Background.run(container::close).result();
      assertThat(Events.take()).hasSize(1_000);
    }
  }

  @Test
  void tenThousandPartsBindAndTheirChainGetsAClearError() {
    var container = container(chain(0, 10_000, Style.CONSTRUCTOR, true));
    assertThat(container.report().parts()).hasSize(10_000).allMatch(PartStatus::available);
    assertThatThrownBy(() -> container.get(link(9_999)))
        .isInstanceOf(CompositionException.class)
        .hasNoCause()
        .hasMessageEndingWith(
            "It lies more than 1024 imports deep. Shorten the chain, or break it with Lazy.");
    assertThat(container.get(link(1_023))).isNotNull();
  }

  @Test
  void tenThousandRejectionsAreExplainedBrieflyAndComeBackInOneChange() {
    var catalogs = AggregateCatalog.of(chain(1, 10_000, Style.CONSTRUCTOR, true));
    var container = container(catalogs);
    assertThat(container.whyNot(link(9_999)).orElseThrow().toString())
        .contains("... by way of 9990 more", "needs exactly one Link \"link0\"")
        .hasSizeLessThan(10_000);
    catalogs.add(chain(0, 1, Style.CONSTRUCTOR, true));
    assertThat(container.report().problems()).isEmpty();
  }

  @Test
  void aConstructorThatAsksForItselfWithoutEndGetsAnErrorNotAnOverflow() {
    var container = container(Recursive.class);
    assertThatThrownBy(() -> container.get(Recursive.class))
        .isInstanceOf(CompositionException.class)
        .hasMessageContaining("[too-deep]");
  }

  @Export
  @NonShared
  record Recursive(Provider<Recursive> again) {
    Recursive {
      again.get();
    }
  }
}
