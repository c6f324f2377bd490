package dev.mortise.tests.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Decorates;
import dev.mortise.Export;
import dev.mortise.Interceptor;
import dev.mortise.Intercepts;
import dev.mortise.Invocation;
import dev.mortise.ScopePerCall;
import dev.mortise.Scoped;
import dev.mortise.catalog.Calls;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.Registration;
import dev.mortise.catalog.RegistrationCatalog;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** The examples of docs/interception.md. */
class InterceptionPageTest extends ContainerTest {
  interface Pages {
    String load(String title);
  }

  @Export
  static class AuditLog {
    final List<String> entries = new CopyOnWriteArrayList<>();
  }

  @Intercepts(value = Pages.class, method = "load*", order = 10)
  record Auditing(AuditLog log) implements Interceptor {
    @Override
    public Object intercept(Invocation call) throws Throwable {
      log.entries.add(call.method().getName() + Arrays.toString(call.arguments()));
      return call.proceed();
    }
  }

  @Decorates(Pages.class)
  record WithFooter(Pages inner) implements Pages {
    @Override
    public String load(String title) {
      return inner.load(title) + " (draft)";
    }
  }

  @Export
  @Scoped("work")
  static class Transaction extends Traced {}

  @Export(Pages.class)
  @ScopePerCall("work")
  record StoredPages(Transaction transaction) implements Pages {
    @Override
    public String load(String title) {
      return title;
    }
  }

  @Test
  void interceptorsAndADecoratorWrapAUnitOfWork() {
    Interceptor trimming = call -> call.proceed().toString().strip();
    Catalog rules =
        RegistrationCatalog.builder()
            .add(
                Registration.of(Interceptor.class)
                    .toInstance(trimming)
                    .intercepts(Calls.on(Pages.class).method("load"), -10))
            .build();
    var container =
        container(
            rules,
            catalog(
                AuditLog.class,
                Auditing.class,
                WithFooter.class,
                Transaction.class,
                StoredPages.class));
    assertThat(container.get(Pages.class).load(" Home")).isEqualTo("Home (draft)");
    assertThat(container.get(AuditLog.class).entries).containsExactly("load[ Home]");
    assertThat(Events.take()).containsExactly("new Transaction", "close Transaction");
  }
}
