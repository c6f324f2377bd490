package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.report.ProblemCode;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a plug-in brings along from PF4J, Spring or Guice is reported, unless it is a library's. */
class OtherFrameworksTest extends HostFixture {
  private static final PluginJar FRAMEWORKS =
      PluginJar.ofSource(
          "package org.springframework.stereotype; import java.lang.annotation.*; @Retention(RetentionPolicy.RUNTIME) public @interface Service {}",
          "package org.pf4j; import java.lang.annotation.*; @Retention(RetentionPolicy.RUNTIME) public @interface Extension {}",
          "package org.springframework.context.annotation; public class AnnotationConfigApplicationContext {}");
  private static final String BEANS =
      "@org.springframework.stereotype.Service class Bean {} @jakarta.inject.Singleton class Pool { @jakarta.inject.Inject String url; }";

  private static PluginJar withPart(String members) {
    return Jars.in("com.acme.shop", "@Export class Shop {" + members + "}")
        .compiledAgainst(FRAMEWORKS);
  }

  @Test
  void aHalfMigratedPluginIsToldWhatNoLongerRuns() {
    put(
        "a.jar",
        withPart("")
            .source("package a; @org.pf4j.Extension class Old {}")
            .manifest("Plugin-Class", "a.Lifecycle"));
    start();
    assertThat(problems())
        .contains("@org.pf4j.Extension on Old", "start() and stop() of a.Lifecycle", "@Eager");
  }

  @Test
  void theAuthorsOwnClassesAreReported() {
    put("p.jar", withPart("").source(Jars.unit("com.acme.beans", BEANS)));
    start();
    assertThat(problems())
        .contains(
            "Service on Bean has no effect in Mortise: use @Export",
            "@Singleton on Pool",
            "@Inject on field url");
  }

  @Test
  void librariesAndAContainerOfItsOwnCauseNoNoise() {
    Path library =
        Jars.in("com.acme.shop.extra", BEANS)
            .compiledAgainst(FRAMEWORKS)
            .writeTo(temp.resolve("library.jar"));
    put("bundled.jar", withPart("").library(library));
    put(
        "shaded.jar",
        withPart("")
            .source(Jars.unit("org.other", BEANS), Jars.unit("com.acme.shop.shaded.other", BEANS)));
    put(
        "spring.jar",
        withPart(
                "@org.pf4j.Extension void start() { new org.springframework.context.annotation.AnnotationConfigApplicationContext(); }")
            .source(Jars.unit("com.acme.shop", BEANS)));
    start();
    assertThat(problems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"disabled.txt", "enabled.txt"})
  void aListOfPf4jsIsReportedWhileItIsThere(String name) throws IOException {
    watch();
    Path list = Files.writeString(folder.resolve(name), "p");
    eventually(() -> assertThat(problems()).contains(name, "disable(id)"));
    Files.delete(list);
    eventually(() -> assertThat(problems()).isEmpty());
  }

  @Test
  void aDescriptorThatContradictsItselfOrHasACommentIsReported() {
    put(
        "both.jar",
        Jars.greeter("both", "1.0")
            .resource("plugin.properties", "plugin.id=both\nplugin.version=2.0"));
    put(
        "same.jar",
        Jars.greeter("same", "1.0")
            .resource("plugin.properties", "plugin.id=same\nplugin.version=1.0"));
    put(
        "note.jar",
        Jars.saying("hi")
            .resource("plugin.properties", "plugin.id=note\nplugin.version=1.0 # first"));
    start();
    assertThat(codes())
        .containsExactly(ProblemCode.SUSPECT_DESCRIPTOR, ProblemCode.SUSPECT_DESCRIPTOR);
    assertThat(problems())
        .contains(
            "\"1.0\" as its version, and plugin.properties \"2.0\"",
            "Its version is \"1.0 # first\"");
  }
}
