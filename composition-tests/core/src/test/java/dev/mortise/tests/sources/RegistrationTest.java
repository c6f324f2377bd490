package dev.mortise.tests.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.TypeToken;
import dev.mortise.catalog.ExportProvider;
import dev.mortise.catalog.Registration;
import dev.mortise.catalog.RegistrationCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.container.CompositionScope;
import dev.mortise.report.Problem;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class RegistrationTest extends ContainerTest {
  interface Mailer {}

  static class Smtp extends Traced implements Mailer {
    final String host;
    final int port;
    Duration timeout;
    Clock clock;

    Smtp() {
      this("localhost", 25);
    }

    Smtp(String host, int port) {
      this.host = host;
      this.port = port;
    }

    public void setTimeout(Duration timeout) {
      this.timeout = timeout;
    }

    public void setClock(Clock clock) {
      this.clock = clock;
    }
  }

  @Test
  void aChosenConstructorAndSettersTakeValuesAndImports() {
    var container =
        container(
            registered(
                Registration.of(String.class).named("host").toInstance("mail"),
                Registration.of(Clock.class).toSupplier(Clock::systemUTC),
                Registration.of(Mailer.class)
                    .to(Smtp.class)
                    .alsoAs(Contract.of(Smtp.class))
                    .constructor(String.class, int.class)
                    .argument(0, Contract.of(String.class).named("host"))
                    .argument(1, 587)
                    .property("timeout", Duration.ZERO)
                    .property("clock", Contract.of(Clock.class))
                    .metadata("secure", true)));
    Smtp smtp = container.get(Smtp.class);
    assertThat(List.of(smtp.host, smtp.port, smtp.timeout, smtp.clock))
        .containsExactly("mail", 587, Duration.ZERO, Clock.systemUTC());
    assertThat(container.get(Mailer.class)).isSameAs(smtp);
    assertThat(container.getExports(Mailer.class).get(0).metadata().asMap())
        .containsEntry("secure", true);
  }

  private void assertFault(Registration<?> registration, String message) {
    assertThat(container(registered(registration)).report().problems())
        .extracting(Problem::message)
        .containsExactly(message);
  }

  @Test
  void mistakesRejectThePartAndNothingIsGuessed() {
    assertFault(
        Registration.of(Smtp.class),
        "Smtp has 2 constructors to choose from, Smtp() and Smtp(String host, int port); choose one in the registration, or mark it with @Inject.");
    assertFault(
        Registration.of(Smtp.class).constructor(long.class),
        "Smtp has no constructor that takes [long].");
    assertFault(
        Registration.of(Smtp.class).constructor().argument(0, 1),
        "Argument 0 is given, but the constructor of Smtp takes 0, counted from 0.");
    assertFault(
        Registration.of(Smtp.class).constructor().property("timeout", 1),
        "setTimeout(Duration timeout) takes a Duration, but is given a Integer.");
    assertFault(
        Registration.of(Smtp.class).constructor().property("colour", 1),
        "Smtp needs exactly one public setColour that fits the property \"colour\", but has 0.");
    assertFault(
        Registration.of(Runnable.class).to(Smtp.class).constructor(),
        "Smtp is registered as java.lang.Runnable, which it is not.");
    assertFault(
        Registration.of(Mailer.class), "Mailer is abstract; register a concrete class for it.");
  }

  @Test
  void aConflictingCallIsRefusedAtOnce() {
    assertThatThrownBy(() -> Registration.of(Smtp.class).shared().scoped("x"))
        .isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> Registration.of(Smtp.class).to(Smtp.class).toSupplier(Smtp::new))
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aLambdaHasItsLifetimeAndItsResultsAreClosed() {
    var container =
        container(
            registered(Registration.of(Mailer.class).toSupplier(Smtp::new).scoped("request")));
    try (CompositionScope scope = container.openScope("request")) {
      assertThat(scope.get(Mailer.class)).isSameAs(scope.get(Mailer.class));
    }
    assertThat(Events.take()).containsExactly("new Smtp", "close Smtp");
  }

  interface Rule {}

  abstract static class Partial implements Rule {}

  static class Brief extends Partial {}

  record Polite() implements Rule {}

  static class Checker {
    final List<Rule> rules;

    Checker(Rule[] rules) {
      this.rules = List.of(rules);
    }
  }

  @Test
  void aConventionRegistersEveryConcreteSubtypeAndAPlainArrayCanImportThemAll() {
    var container =
        container(
            RegistrationCatalog.builder()
                .addSubtypes(
                    Rule.class,
                    getClass().getPackageName(),
                    (type, registration) -> registration.priority(type == Polite.class ? 1 : 0))
                .add(Registration.of(Checker.class).argument(0, Contract.of(Rule.class)))
                .build());
    assertThat(classNames(container.get(Checker.class).rules)).containsExactly("Polite", "Brief");
  }

  record Box<T>(T content) implements Supplier<T> {
    @Override
    public T get() {
      return content;
    }
  }

  @Test
  void aGenericClassIsRegisteredOpenOrClosed() {
    var ofText = Contract.of(new TypeToken<Supplier<String>>() {});
    for (Registration<?> box : List.of(Registration.of(Supplier.class), Registration.of(ofText))) {
      assertThat(
              container(
                      registered(
                          box.to(Box.class), Registration.of(String.class).toInstance("text")))
                  .get(ofText)
                  .get())
          .isEqualTo("text");
    }
  }

  @Test
  void aPartThatProvidersOfChildAndParentBothOfferCountsOnce() {
    ExportProvider provider =
        contract ->
            List.of(Registration.of(String.class).toInstance("one").identity("key").build());
    var parent = closedLater(CompositionContainer.builder().provider(provider).build());
    assertThat(
            closedLater(CompositionContainer.builder().provider(provider).parent(parent).build())
                .getAll(String.class))
        .containsExactly("one");
  }
}
