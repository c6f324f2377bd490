package dev.mortise.tests.interception;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Export;
import dev.mortise.Interceptor;
import dev.mortise.ScopePerCall;
import dev.mortise.Scoped;
import dev.mortise.catalog.Calls;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.BothReaders;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScopePerCallTest extends BothReaders {
  @Retention(RetentionPolicy.RUNTIME)
  @interface Timed {}

  interface Orders {
    void place(String item) throws IOException;
  }

  @Export
  @Scoped("work")
  static class Transaction extends Traced {}

  @Export(Orders.class)
  @ScopePerCall("work")
  static class Desk extends Traced implements Orders {
    Desk(Transaction transaction) {}

    @Timed
    @Override
    public void place(String item) throws IOException {
      Events.add("place");
      if (item.isEmpty()) {
        throw new IOException("no item");
      }
    }
  }

  @Export
  record Shop(Orders orders) {}

  private static void assertUnitOfWork(CompositionContainer container) throws IOException {
    Orders orders = container.get(Shop.class).orders();
    List<String> unit =
        List.of("new Transaction", "new Desk", "place", "close Desk", "close Transaction");
    orders.place("book");
    assertThat(Events.take()).isEqualTo(unit);
    assertThatThrownBy(() -> orders.place("")).isExactlyInstanceOf(IOException.class);
    assertThat(Events.take()).isEqualTo(unit);
  }

  @Test
  void eachCallIsAUnitOfWorkThatEndsAlsoWhenItThrows() throws IOException {
    assertUnitOfWork(container(Transaction.class, Desk.class, Shop.class));
  }

  @Test
  void aRegistrationDoesTheSame() throws IOException {
    assertUnitOfWork(
        container(
            catalog(Transaction.class, Shop.class),
            registered(Registration.of(Orders.class).to(Desk.class).scopePerCall("work"))));
  }

  @Test
  void aClassContractIsRejected() {
    assertThat(
            problems(
                container(
                    catalog(Transaction.class),
                    registered(Registration.of(Desk.class).scopePerCall("work")))))
        .startsWith("invalid-declaration Desk");
  }

  @Test
  void anInterceptorFindsTheAnnotationsOfTheClassAndRunsOutsideTheScope() throws IOException {
    Interceptor timing =
        call -> {
          Events.add("timed");
          return call.proceed();
        };
    container(
            catalog(Transaction.class, Desk.class),
            registered(
                Registration.of(Interceptor.class)
                    .toInstance(timing)
                    .intercepts(Calls.any().annotatedWith(Timed.class), 0)))
        .get(Orders.class)
        .place("book");
    assertThat(Events.take()).startsWith("timed", "new Transaction");
  }
}
