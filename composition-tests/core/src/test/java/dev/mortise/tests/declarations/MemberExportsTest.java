package dev.mortise.tests.declarations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.ExportFunction;
import dev.mortise.ExportMetadata;
import dev.mortise.Import;
import dev.mortise.NonShared;
import dev.mortise.tests.fixtures.BothReaders;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import jakarta.inject.Qualifier;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class MemberExportsTest extends BothReaders {
  static class Settings extends Traced {
    @Export(name = "host")
    private final String host = "example.org";

    @Export(name = "url")
    String url(@Import(name = "host") String host, @Named("port") int port) {
      return host + ":" + port;
    }

    @Export
    @Named("port")
    static int port() {
      return 80;
    }

    @Export
    @NonShared
    StringBuilder buffer() {
      return new StringBuilder();
    }

    @Export(CharSequence.class)
    String broken(Thread absent) {
      return "";
    }
  }

  @Test
  void fieldsAndMethodsExportAndEachIsAPartOfItsOwn() {
    var container = container(Settings.class);
    assertThat(container.get(int.class, "port")).isEqualTo(80);
    assertThat(Events.take()).isEmpty();
    assertThat(container.get(String.class, "url"))
        .isEqualTo("example.org:80")
        .isSameAs(container.get(String.class, "url"));
    assertThat(container.get(StringBuilder.class)).isNotSameAs(container.get(StringBuilder.class));
    assertThat(Events.take()).containsExactly("new Settings");
    assertThat(problems(container)).containsExactly("missing-export Settings.broken()");
  }

  enum Colour {
    @Export
    RED,
    GREEN,
    @Export
    BLUE
  }

  @Test
  void enumConstantsExport() {
    assertThat(container(Colour.class).getAll(Colour.class))
        .containsExactly(Colour.BLUE, Colour.RED);
  }

  interface Loader {
    String load(String name) throws IOException;

    default String loadIndex() throws IOException {
      return load("index");
    }
  }

  static class Functions {
    @ExportFunction(IntBinaryOperator.class)
    static int add(int a, int b) {
      return a + b;
    }

    @ExportFunction(value = Function.class, name = "length")
    @ExportMetadata(key = "unit", value = "chars")
    private int length(String text) {
      return text.length();
    }

    @ExportFunction(UnaryOperator.class)
    String trim(String text) {
      return text.trim();
    }

    @ExportFunction(Loader.class)
    String load(String name) throws IOException {
      throw new IOException(name);
    }
  }

  @Export
  record Caller(
      IntBinaryOperator add,
      @Import(name = "length", having = "unit") Function<String, Integer> length,
      UnaryOperator<String> trim,
      Loader loader) {}

  @Test
  void aMethodIsExportedAsAFunctionWithInferredTypeArguments() {
    Caller caller = container(Functions.class, Caller.class).get(Caller.class);
    assertThat(caller.add().applyAsInt(1, 2)).isEqualTo(3);
    assertThat(caller.trim().andThen(caller.length()).apply(" four ")).isEqualTo(4);
    assertThatThrownBy(caller.loader()::loadIndex)
        .isExactlyInstanceOf(IOException.class)
        .hasMessage("index");
  }

  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Region {
    String value() default "eu";

    Colour[] colours() default {};
  }

  static class Regions {
    @Export @Region static String home = "home";

    @Export
    @Region(value = "us", colours = Colour.RED)
    static String abroad = "abroad";
  }

  @Export
  static class Traveller {
    @Inject
    @Region("eu")
    String home;

    @Inject
    @Region(
        value = "us",
        colours = {Colour.RED})
    Provider<String> abroad;

    @Inject
    @Region("us")
    Optional<String> other;
  }

  @Test
  void qualifiersMatchByAllTheirMembers() throws Exception {
    var container = container(Regions.class, Traveller.class);
    Traveller traveller = container.get(Traveller.class);
    assertThat(List.of(traveller.home, traveller.abroad.get(), traveller.other))
        .containsExactly("home", "abroad", Optional.empty());
    assertThat(container.get(Contract.of(String.class).qualifiedBy(Region.class)))
        .isEqualTo("home");
    Region us = Regions.class.getDeclaredField("abroad").getAnnotation(Region.class);
    assertThat(container.get(Contract.of(String.class).qualifiedBy(us))).isEqualTo("abroad");
    assertThat(container.has(String.class)).isFalse();
  }
}
