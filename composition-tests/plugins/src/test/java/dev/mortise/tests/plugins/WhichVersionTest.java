package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Journal;
import dev.mortise.testkit.PluginJar;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What worked before an update still works after it. */
class WhichVersionTest extends HostFixture {
  @Test
  void aSuccessorThatBindingRejectsIsRefusedBeforeAnyCall() {
    put("p.jar", Jars.greeter("p", "1"));
    start();
    deploy(
        "p.jar",
        Jars.of(
                "@Export(Greeter.class) public class Hello implements Greeter { @Import Shop absent; public String greet() { return \"2\"; } }")
            .id("p", "2"));

    assertThat(greeting()).isEqualTo("p 1");
  }

  @Test
  void aSuccessorThatLacksAMethodIsRefusedBeforeAnyCall() {
    PluginJar older =
        PluginJar.ofSource(
            "package com.acme.api; public interface Greeter {}",
            "package plug; @dev.mortise.Export(com.acme.api.Greeter.class) public class Hello implements com.acme.api.Greeter {}");
    put("p.jar", Jars.greeter("p", "1"));
    start();
    deploy(
        "p.jar",
        PluginJar.ofSource()
            .id("p", "2")
            .resource("plug/Hello.class", older.entries().get("plug/Hello.class")));

    assertThat(problems()).contains("missing-method", "Greeter.greet()");
    assertThat(greeting()).isEqualTo("p 1");
  }

  @Test
  void aRefusedFileDoesNotShadowALowerOne() {
    put("p-1.jar", Jars.greeter("p", "1"));
    start();
    greeting();
    deploy("p-3.jar", Jars.greeter("p", "3-broken"));
    deploy("p-2.jar", Jars.greeter("p", "2"));

    assertThat(states())
        .containsExactlyInAnyOrder(
            "p 1 (p-1.jar): SHADOWED", "p 2 (p-2.jar): ACTIVE", "p 3-broken (p-3.jar): REFUSED");
  }

  @ParameterizedTest
  @ValueSource(strings = {"refresh", "enable", "copy"})
  void aRefusedFileIsTriedAgainInANewLoader(String occasion) {
    PluginJar update =
        Jars.of(
                """
        @Export(Greeter.class) public class Hello implements Greeter {
          static { if (!Journal.LINES.contains("ready")) throw new IllegalStateException("too early"); }
          public String greet() { return "2"; }
        }""")
            .id("p", "2");
    put("p.jar", Jars.greeter("p", "1"));
    watch();
    greeting();
    put("p.jar", update);
    eventually(() -> assertThat(events).contains("HELD_BACK p"));
    Journal.LINES.add("ready");

    switch (occasion) {
      case "refresh" -> catalog.refresh();
      case "enable" -> catalog.enable("p");
      default -> put("p.jar", update);
    }
    awaitGreetings("2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anUpdateThatWouldStopADependentWaitsUntilThatFollowsOrGoes(boolean follows)
      throws Exception {
    put("base.jar", Jars.greeter("base", "1"));
    put("top.jar", Jars.dependent("top", "1", "base@[1,2)"));
    start();
    deploy("base.jar", Jars.greeter("base", "2"));
    assertThat(greetings()).containsExactly("base 1", "top 1");
    assertThat(problems()).contains("It would stop", "top.jar", "[1,2)");

    if (follows) {
      deploy("top.jar", Jars.dependent("top", "2", "base@[2,3)"));
    } else {
      remove("top.jar");
    }
    assertThat(greetings()).isEqualTo(follows ? List.of("base 2", "top 2") : List.of("base 2"));
  }
}
