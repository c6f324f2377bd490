package dev.mortise.tests.bridge.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.mortise.tests.bridge.Fixtures.Greeter;
import dev.mortise.tests.bridge.Fixtures.NorthStore;
import dev.mortise.tests.bridge.Fixtures.Store;
import dev.mortise.tests.bridge.Jars;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;

/**
 * One thread builds a part that needs a lazy bean, while another builds a bean that needs the part.
 */
public class TwoContainersTwoThreadsTest extends BridgedContexts {
  private static final String MEET =
      TwoContainersTwoThreadsTest.class.getName() + ".meetTheBean();";
  private static volatile CompletableFuture<Void> partBegun = new CompletableFuture<>();
  private static volatile CompletableFuture<Void> beanBegun = new CompletableFuture<>();

  private Executor threads = task -> new Thread(task).start();

  record Menu(List<String> lines) {}

  static class Beans {
    @Bean
    @Lazy
    Store store() {
      return new NorthStore();
    }

    @Bean
    @Lazy
    Menu menu(Greeter greeter) {
      beanBegun.complete(null);
      return new Menu(List.of(greeter.greet()));
    }
  }

  public static void meetTheBean() {
    partBegun.complete(null);
    beanBegun.join();
  }

  private CompletableFuture<Menu> overlap(String members) {
    partBegun = new CompletableFuture<>();
    beanBegun = new CompletableFuture<>();
    plugins.put("greeter.jar", Jars.greeter("", members, "\"hello\""));
    Greeter greeter = start(Beans.class).live(Greeter.class).proxy();
    CompletableFuture<String> first = onAThread(greeter::greet);
    await().until(partBegun::isDone);
    CompletableFuture<Menu> second = onAThread(() -> context.getBean(Menu.class));

    await().atMost(Duration.ofSeconds(30)).until(() -> first.isDone() && second.isDone());
    assertThat(first).isCompletedWithValue("hello");
    return second;
  }

  private <T> CompletableFuture<T> onAThread(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, threads);
  }

  @Test
  void bothFinishIfThePartImportsTheBean() {
    assertThat(overlap("@Import Store store; PluginGreeter() { " + MEET + " }"))
        .isCompletedWithValue(new Menu(List.of("hello")));
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void andSoItDoesOnVirtualThreads() throws ReflectiveOperationException {
    threads = (Executor) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    oneGivesWayIfTheConstructorItselfAsksForTheBean();
  }

  @Test
  void oneGivesWayIfTheConstructorItselfAsksForTheBean() {
    CompletableFuture<Menu> second =
        overlap(
            "@jakarta.inject.Inject PluginGreeter(jakarta.inject.Provider<Store> store) { "
                + MEET
                + " store.get(); }");

    assertThatThrownBy(second::join).hasStackTraceContaining("needs a lock that this thread holds");
    assertThat(context.getBean(Menu.class).lines()).containsExactly("hello");
  }
}
