package dev.mortise.tests.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mortise.management.Management;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.plugin.PluginState;
import dev.mortise.testkit.PluginJar;
import dev.mortise.tests.boot.shop.Items;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** The host's server serves a plug-in's controllers, routes and files. */
public class SpringPluginWebTest {
  public static volatile CompletableFuture<String> gate = new CompletableFuture<>();

  @RestController
  static class Application implements WebMvcConfigurer {
    @GetMapping("/items/{id}")
    String item(@PathVariable("id") String id) {
      return "host " + id;
    }

    @GetMapping(path = "/x/y", params = "special")
    String special() {
      return "special";
    }

    @GetMapping("/fails")
    String fails() {
      throw new UnsupportedOperationException();
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
      registry
          .addInterceptor(
              new HandlerInterceptor() {
                @Override
                public boolean preHandle(
                    HttpServletRequest request, HttpServletResponse response, Object handler) {
                  Host.EVENTS.add(
                      "intercepted "
                          + (handler instanceof HandlerMethod method
                              ? method.getMethod().getName()
                              : ""));
                  return true;
                }
              })
          .addPathPatterns("/watched");
    }

    @RestControllerAdvice
    static class Advice {
      @ExceptionHandler
      String handle(ArithmeticException e) {
        return "host advice";
      }
    }
  }

  @TempDir Path folder;
  private Host host;

  @AfterEach
  void close() {
    host.close();
  }

  private static PluginJar pages(String packageName, String methods) {
    return Host.module(packageName, "@RestController public class Pages { " + methods + " }");
  }

  private static String get(String path, String expression) {
    return "@GetMapping(\"%s\") Object get%d() { return %s; }"
        .formatted(path, path.hashCode() & 0xffff, expression);
  }

  @Test
  void controllersAdviceRoutesAndFilesAreServedAndGoWithTheirJar() throws Exception {
    host =
        new Host(
            folder,
            Application.class,
            "starters=validation",
            "mortise.visible-types=java.time.Clock");
    host.put(
        "shop.jar",
        Host.module(
                "plugin",
                """
        @RestController public class Pages {
          public record Order(@jakarta.validation.constraints.Min(1) int count) {}
          @PostMapping("/orders") Order order(@jakarta.validation.Valid @RequestBody Order order) { return order; }
          @PostMapping("/items/{id}") String post(@PathVariable String id) { return "posted " + id; }
          @GetMapping("/items/new") String form() { return "form"; }
          @GetMapping("/{any}/{thing}") String rest() { return "rest"; }
          @GetMapping("/watched") String watched() { return "seen"; }
          @GetMapping("/own") String own() { throw new UnsupportedOperationException(); }
          @GetMapping("/hosts") String hosts() { throw new ArithmeticException(); }
          @Bean RouterFunction<ServerResponse> routes() {
            return RouterFunctions.route().path("/fn", in -> in.GET("/a/{name}", request -> ServerResponse.ok().body(request.pathVariable("name")))).build();
          }
        }
        @RestControllerAdvice public class Advice { @ExceptionHandler String handle(UnsupportedOperationException e) { return "own advice"; } }
        """)
            .resource("static/shop/en/a page.html", "<p>page"));

    assertThat(host.problems()).isEmpty();
    assertThat(
            Stream.of(
                    "/items/1",
                    "/items/new",
                    "/x/y",
                    "/watched",
                    "/own",
                    "/hosts",
                    "/fails",
                    "/fn/a/b",
                    "/shop/en/a%20page.html",
                    "/orders",
                    "/absent")
                .map(host::get))
        .containsExactly(
            "host 1",
            "form",
            "rest",
            "seen",
            "own advice",
            "host advice",
            "status 500",
            "b",
            "<p>page",
            "status 405",
            "status 404");
    assertThat(Host.EVENTS).containsExactly("intercepted watched");
    assertThat(host.get("/x/y?special")).isEqualTo("special");
    assertThat(host.send("POST", "/items/1", "").body()).isEqualTo("posted 1");
    assertThat(
            host.send("POST", "/orders", "{\"count\":2}", "Content-Type", "application/json")
                .body())
        .isEqualTo("{\"count\":2}");
    assertThat(
            host.send("POST", "/orders", "{\"count\":0}", "Content-Type", "application/json")
                .statusCode())
        .isEqualTo(400);

    host.remove("shop.jar");
    assertThat(Stream.of("/items/new", "/fn/a/b", "/shop/en/a%20page.html").map(host::get))
        .containsExactly("host new", "status 404", "status 404");
    host.assertUnloads();
  }

  @Test
  void aRouteThatClashesRefusesTheNewcomerAndNamesBoth() throws IOException {
    host = new Host(folder, Application.class);
    host.put("first.jar", pages("first", get("/a/{x}", "1")));
    host.put("second.jar", pages("second", get("/a/{y}", "2") + get("/b", "2")));
    host.put("third.jar", pages("third", get("/items/{name}", "3")));

    assertThat(Stream.of("/a/1", "/b", "/items/1").map(host::get))
        .containsExactly("1", "status 404", "host 1");
    assertThat(host.problems())
        .contains(
            "second.Pages#",
            "first.Pages#",
            "of the plug-in first",
            "third.Pages#",
            "Application#item",
            "of the host");
    assertThat(host.plugins().plugins())
        .extracting(PluginInfo::state)
        .containsExactly(PluginState.ACTIVE, PluginState.REFUSED, PluginState.REFUSED);

    host.remove("first.jar");
    assertThat(host.get("/a/1")).isEqualTo("2");
  }

  @Test
  void aPlugInUnderAnotherIdCanTakeOverRoutesInOneChange() throws IOException {
    host = new Host(folder, Application.class);
    host.put("first.jar", pages("first", get("/a", "1")));

    pages("second", get("/a", "2")).writeTo(folder.resolve("second.jar"));
    host.remove("first.jar");

    assertThat(host.get("/a")).as(host.problems()).isEqualTo("2");
  }

  private static PluginJar slow(int version, String body) {
    return Host.module(
        "plugin",
        """
        @RestController public class Pages implements AutoCloseable {
          volatile String state = "v%1$d";
          @GetMapping("/slow") java.util.concurrent.Callable<String> later() throws Exception { Host.EVENTS.add("begun"); %2$s }
          @GetMapping("/v%1$d") String own() { return state; }
          public void close() { state = "closed"; Host.EVENTS.add("closed %1$d"); }
        }"""
            .formatted(version, body));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SpringPluginWebTest.gate.join(); return () -> state;",
        "return () -> { SpringPluginWebTest.gate.join(); return state; };"
      })
  void aRunningRequestEndsOnTheVersionThatItBeganOn(String body) throws Exception {
    gate = new CompletableFuture<>();
    host = new Host(folder, Application.class);
    host.put("shop.jar", slow(1, body));
    CompletableFuture<String> running = CompletableFuture.supplyAsync(() -> host.get("/slow"));
    await().until(() -> Host.EVENTS.contains("begun"));

    host.put("shop.jar", slow(2, body));
    assertThat(Stream.of("/v1", "/v2").map(host::get)).containsExactly("status 404", "v2");
    assertThat(Management.of(host.container(), host.plugins()).getWaitingFor())
        .singleElement()
        .asString()
        .contains("plugin.Main");
    gate.complete("");

    assertThat(running.join()).isEqualTo("v1");
    await()
        .until(
            () -> Host.EVENTS.contains("closed 1") && host.container().drainingParts().isEmpty());
    host.assertUnloads();
  }

  @Test
  void noRequestFailsWhileAnExclusiveOneIsSwapped() {
    List<PluginJar> versions =
        Stream.of(1, 2)
            .map(
                version ->
                    Host.jar(
                        "@SpringPlugin @dev.mortise.Exclusive public class Main {} @RestController public class Pages { "
                            + get("/a", "" + version)
                            + " }"))
            .toList();
    host = new Host(folder, Application.class);
    host.put("shop.jar", versions.get(0));
    CompletableFuture<Void> swaps =
        CompletableFuture.runAsync(
            () -> IntStream.range(1, 8).forEach(i -> host.put("shop.jar", versions.get(i % 2))));

    Set<String> answers = new HashSet<>();
    while (!swaps.isDone()) {
      answers.add(host.get("/a"));
    }
    swaps.join();
    answers.add(host.get("/a"));

    assertThat(answers).containsExactlyInAnyOrder("1", "2");
  }

  @EnableMethodSecurity
  static class Secured {
    @Bean
    SecurityFilterChain chain(HttpSecurity http) throws Exception {
      return http.csrf(AbstractHttpConfigurer::disable)
          .cors(Customizer.withDefaults())
          .authorizeHttpRequests(
              requests ->
                  requests
                      .requestMatchers("/open", "/error")
                      .permitAll()
                      .anyRequest()
                      .authenticated())
          .httpBasic(Customizer.withDefaults())
          .build();
    }
  }

  @Test
  void itIsBehindTheHostsSecurity() throws Exception {
    host = new Host(folder, Secured.class, "starters=security");
    host.put(
        "shop.jar",
        pages(
                "plugin",
                get("/open", "1")
                    + """
        @CrossOrigin @GetMapping("/me") String me(@org.springframework.security.core.annotation.AuthenticationPrincipal org.springframework.security.core.userdetails.UserDetails user) { return user.getUsername(); }
        @org.springframework.security.access.prepost.PreAuthorize("hasRole('BOSS')") @GetMapping("/boss") public String boss() { return "boss"; }""")
            .resource("static/a.txt", "a"));
    String clerk =
        "Basic "
            + Base64.getEncoder().encodeToString("clerk:secret".getBytes(StandardCharsets.UTF_8));

    assertThat(Stream.of("/open", "/me", "/a.txt").map(host::get))
        .as(host.problems())
        .containsExactly("1", "status 401", "status 401");
    assertThat(
            Stream.of("/me", "/a.txt", "/boss").map(path -> host.get(path, "Authorization", clerk)))
        .containsExactly("clerk", "a", "status 403");
    assertThat(
            host.send(
                    "OPTIONS",
                    "/me",
                    "",
                    "Origin",
                    "http://127.0.0.1:1",
                    "Access-Control-Request-Method",
                    "GET")
                .headers()
                .firstValue("Access-Control-Allow-Origin"))
        .hasValue("*");

    host.remove("shop.jar");
    host.assertUnloads();
  }

  @Test
  void aFactoryFromTheHostsBuilderKeepsItsRowsToo() {
    String builder = System.getProperty("expected.boot", "").startsWith("3") ? "orm.jpa" : "jpa";
    String own =
        """
        @Bean org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean entityManagerFactory(
            org.springframework.boot.%s.EntityManagerFactoryBuilder builder, javax.sql.DataSource source) {
          return builder.dataSource(source).packages("plugin").build();
        }"""
            .formatted(builder);
    host = new Host(folder, Application.class, "starters=jpa");
    host.put("notes.jar", notes("v1", own, "0"));
    assertThat(host.get("/add")).as(host.problems()).isEqualTo("1 1 0");

    host.put("notes.jar", notes("v2", own, "0"));

    await().until(() -> host.container().drainingParts().isEmpty());
    assertThat(host.get("/add")).isEqualTo("2 1 0");
  }

  private static PluginJar notes(String version, String more, String ofHost) {
    return Host.jar(
        """
        @SpringPlugin @org.springframework.data.jpa.repository.config.EnableJpaRepositories public class Main { %s }
        @Entity public class Note { @Id @GeneratedValue Long id; String noteText = "%s"; @ElementCollection List<String> tags; }
        public interface Notes extends org.springframework.data.jpa.repository.JpaRepository<Note, Long> { List<Note> findByNoteText(String text); }
        @RestController public class Pages {
          @Autowired Notes notes;
          @Autowired EntityManager entities;
          @Autowired %s items;
          @Autowired org.springframework.jdbc.core.JdbcTemplate jdbc;
          @GetMapping("/lazy") Object lazy() { return notes.findAll().get(0).tags.size(); }
          @Transactional @GetMapping("/add") public Object add(@RequestParam(defaultValue = "false") boolean fail) {
            entities.persist(new Note());
            if (fail) jdbc.update("insert into note (id, note_text) values (999, 'v1')");
            if (fail) throw new IllegalStateException();
            return notes.count() + " " + notes.findByNoteText("v1").size() + " " + %s;
          }
        }"""
            .formatted(more, version, Items.class.getName(), ofHost));
  }

  @Test
  void itsEntitiesLiveInTheHostsDatabaseAndOutlastAVersion() throws Exception {
    host = new Host(folder, Application.class, "starters=jpa", "spring.jpa.open-in-view=true");
    host.put("notes.jar", notes("v1", "", "items.count()"));
    assertThat(Stream.of("/add", "/add?fail=true", "/add").map(host::get))
        .as(host.problems())
        .containsExactly("1 1 0", "status 500", "2 2 0");

    assertThat(host.get("/lazy")).isEqualTo("0");
    host.put("notes.jar", notes("v2", "", "items.count()"));

    assertThat(host.get("/add")).as(host.problems()).isEqualTo("3 2 0");
    host.assertUnloads();
  }
}
