package dev.mortise.tests.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.bridge.boot.MortiseAutoConfiguration;
import dev.mortise.container.CompositionContainer;
import dev.mortise.testkit.PluginJar;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Ordinary use of plain parts in a Boot application works, and lets them unload. */
public class PlainPartsTest {
  public static class Mailer {
    @Async
    public CompletableFuture<String> send() {
      return CompletableFuture.completedFuture("sent");
    }
  }

  public static class Visitor {
    private final String name;

    Visitor(String name) {
      this.name = name;
    }

    public String name() {
      return name;
    }
  }

  @RestController
  @EnableAsync
  static class Front {
    @Autowired Greeter greeter;

    @Bean
    static Mailer mailer() {
      return new Mailer();
    }

    @Bean
    @RequestScope
    static Visitor visitor(HttpServletRequest request) {
      return new Visitor(request.getParameter("name"));
    }

    @GetMapping("/greeting")
    Object greeting() {
      return greeter.greet();
    }

    @ExceptionHandler
    String handle(IllegalStateException e) {
      return "handled " + e.getMessage();
    }
  }

  @TempDir Path folder;

  private static PluginJar greeter(String members, String body) {
    return Host.jar(
        "@Export(Greeter.class) public class Hello implements Greeter { %s public Object greet() { %s } }"
            .formatted(members, body));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "public record Dto(String word) {}              | return new Dto(\"hi\");          | {\"word\":\"hi\"}",
        "static class Sorry extends IllegalStateException { Sorry() { super(\"it\"); } } | throw new Sorry(); | handled it",
        "@Import ApplicationEventPublisher events; record Sold() {} | events.publishEvent(new Sold()); return 1; | 1",
        "@Import jakarta.validation.Validator validator; record Form(@jakarta.validation.constraints.NotNull String name) {} | return validator.validate(new Form(null)).size(); | 1",
        "@Import PlainPartsTest.Mailer mailer;          | return mailer.send().join();     | sent",
        "@Import PlainPartsTest.Visitor visitor;        | return visitor.name();           | first",
        "@Import HttpServletRequest request;            | return request.getQueryString(); | name=first",
        "@Import EntityManager entities;                | return entities.createNativeQuery(\"select 7\").getSingleResult(); | 7"
      })
  void itWorksAndUnloads(String members, String body, String expected) throws Exception {
    greeter(members, body).writeTo(folder.resolve("hello.jar"));
    try (Host host =
        new Host(
            folder,
            Front.class,
            "mortise.strict=true",
            "starters=validation," + (members.contains("Entity") ? "jpa" : ""))) {
      assertThat(host.get("/greeting?name=first")).isEqualTo(expected);
      assertThat(host.get("/greeting?name=second")).isEqualTo(expected.replace("first", "second"));

      host.remove("hello.jar");
      host.assertUnloads();
    }
  }

  static class Empty {}

  @Test
  void aConfigurerThatBootHasUsedStaysOpenAndTheRefusalSaysWhy() throws IOException {
    Host.jar(
            """
        @Export(org.springframework.web.servlet.config.annotation.WebMvcConfigurer.class)
        public class Mvc implements org.springframework.web.servlet.config.annotation.WebMvcConfigurer, AutoCloseable {
          public void close() { Host.EVENTS.add("closed"); }
        }""")
        .writeTo(folder.resolve("mvc.jar"));
    try (Host host = new Host(folder, Empty.class)) {
      host.remove("mvc.jar");

      assertThat(host.problems()).contains("pinned-import", "WebMvcConfigurer", "Restart");
      assertThat(Host.EVENTS).isEmpty();
    }
    assertThat(Host.EVENTS).containsExactly("closed");
  }

  static class Registering implements WebMvcConfigurer {
    @Autowired List<HandlerInterceptor> interceptors;

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
      interceptors.stream()
          .filter(each -> each.getClass().getName().startsWith("plugin"))
          .forEach(registry::addInterceptor);
    }
  }

  @Test
  void anInterceptorThatTheHostHasRegisteredStays() throws IOException {
    Host.jar(
            "@Export(org.springframework.web.servlet.HandlerInterceptor.class) public class Audit implements org.springframework.web.servlet.HandlerInterceptor {}")
        .writeTo(folder.resolve("audit.jar"));
    try (Host host = new Host(folder, Registering.class)) {
      host.remove("audit.jar");

      assertThat(host.problems())
          .contains("pinned-import", "interceptors")
          .doesNotContain("mortise.expose");
    }
  }

  @AutoConfiguration(after = MortiseAutoConfiguration.class)
  static class Later {
    @Bean
    @ConditionalOnBean({CompositionContainer.class, Greeter.class})
    static StringBuilder conditional() {
      return new StringBuilder();
    }
  }

  @ImportAutoConfiguration(Later.class)
  static class WithLater {}

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void conditionsSeeTheContainerAndWhatIsExposed(boolean exposed) {
    try (Host host =
        new Host(
            folder,
            WithLater.class,
            "mortise.expose=" + (exposed ? Greeter.class.getName() : ""))) {
      assertThat(host.context.containsBean("conditional")).isEqualTo(exposed);
    }
  }
}
