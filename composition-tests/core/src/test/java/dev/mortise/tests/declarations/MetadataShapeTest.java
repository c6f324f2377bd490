package dev.mortise.tests.declarations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Export;
import dev.mortise.ExportMetadata;
import dev.mortise.ImportMany;
import dev.mortise.InheritedExport;
import dev.mortise.Metadata;
import dev.mortise.MetadataAnnotation;
import dev.mortise.tests.fixtures.BothReaders;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Metadata keeps which annotation a value came from, its order and its pairs. */
class MetadataShapeTest extends BothReaders {
  @MetadataAnnotation
  @Retention(RetentionPolicy.RUNTIME)
  @interface Title {
    String value();
  }

  @MetadataAnnotation
  @Retention(RetentionPolicy.RUNTIME)
  @interface Rank {
    int value();
  }

  @MetadataAnnotation
  @Repeatable(Routes.class)
  @Retention(RetentionPolicy.RUNTIME)
  @interface Route {
    String verb();

    String path();

    char[] flags() default {};
  }

  @Retention(RetentionPolicy.RUNTIME)
  @interface Routes {
    Route[] value();
  }

  private Metadata metadataOf(Class<?> contract, Class<?> part) {
    return container(part).getExports(contract).get(0).metadata();
  }

  @Export
  @Title("Open")
  @Rank(3)
  static class TwoValues {}

  @Test
  void anAnnotationIsFilledFromItsOwnUse() {
    Metadata metadata = metadataOf(TwoValues.class, TwoValues.class);
    assertThat(metadata.as(Title.class).value()).isEqualTo("Open");
    assertThat(metadata.as(Rank.class).value()).isEqualTo(3);
    assertThat(metadata.asMap()).isEqualTo(Map.of("value", List.of("Open", 3)));
  }

  @Export
  @Route(
      verb = "POST",
      path = "/login",
      flags = {'b', 'a'})
  @Route(verb = "GET", path = "/users")
  @Route(verb = "GET", path = "/users")
  static class Pages {
    @Export
    @Route(verb = "PUT", path = "/a")
    @Route(verb = "DELETE", path = "/b")
    final String text = "";
  }

  @Export
  record Router(
      @ImportMany(where = {"verb=GET", "path=/login"}) List<Pages> crossed,
      @ImportMany(where = {"verb=POST", "path=/login"}) List<Pages> paired) {}

  @Test
  void aFilterMatchesWithinOneUse() {
    Router router = container(Pages.class, Router.class).get(Router.class);
    assertThat(List.of(router.crossed().size(), router.paired().size())).containsExactly(0, 1);
  }

  record Table(List<String> verb, List<String> path, List<List<Character>> flags) {}

  @Test
  void repetitionsKeepTheirOrderAndTheirPairs() {
    Metadata metadata = metadataOf(Pages.class, Pages.class);
    assertThat(metadata.as(Table.class))
        .isEqualTo(
            new Table(
                List.of("POST", "GET", "GET"),
                List.of("/login", "/users", "/users"),
                List.of(List.of('b', 'a'), List.of(), List.of())));
    assertThat(metadata.as(Routes.class)).isEqualTo(Pages.class.getAnnotation(Routes.class));
    assertThat(metadataOf(String.class, Pages.class).asMap())
        .containsEntry("verb", List.of("PUT", "DELETE"));
  }

  @MetadataAnnotation
  @Retention(RetentionPolicy.RUNTIME)
  @interface Everything {
    byte b();

    short s();

    long j();

    float f();

    double d();

    boolean z();

    Class<?>[] types();

    RetentionPolicy policy();

    Title title();
  }

  @Export
  @Title("\0é")
  @Everything(
      b = -1,
      s = 2,
      j = 3,
      f = 4,
      d = 5,
      z = true,
      types = {int[].class, void.class, Map.Entry.class},
      policy = RetentionPolicy.CLASS,
      title = @Title("t"))
  @ExportMetadata(key = "extension", value = "jpg")
  @ExportMetadata(key = "extension", value = "jpeg")
  static class Mixed {}

  @Test
  void everyKindOfValueIsReadInOrder() {
    Metadata metadata = metadataOf(Mixed.class, Mixed.class);
    assertThat(metadata.as(Everything.class))
        .isEqualTo(Mixed.class.getAnnotation(Everything.class));
    assertThat(metadata.asMap())
        .containsEntry("extension", List.of("jpg", "jpeg"))
        .containsEntry("value", "\0é");
  }

  @InheritedExport
  @Title("tool")
  @ExportMetadata(key = "from", value = "Middle")
  interface Middle {}

  @ExportMetadata(key = "from", value = "base")
  abstract static class Above implements Middle {}

  @ExportMetadata(key = "from", value = "base")
  abstract static class Under implements Middle {}

  @ExportMetadata(key = "from", value = "first")
  interface Zed extends Middle {}

  @ExportMetadata(key = "from", value = "second")
  interface Alpha extends Middle {}

  static class OfAbove extends Above implements Middle {}

  static class OfUnder extends Under implements Middle {}

  static class OfTwo implements Zed, Alpha {}

  @Export(value = Middle.class, priority = 1)
  @Rank(2)
  static class Own implements Middle {}

  @Test
  void whatIsInheritedDoesNotDependOnNames() {
    assertThat(
            Stream.of(OfAbove.class, OfUnder.class, OfTwo.class, Own.class)
                .map(part -> metadataOf(Middle.class, part).asMap().get("from")))
        .containsExactly("base", "base", "first", "Middle");
    Metadata own = metadataOf(Middle.class, Own.class);
    assertThat(own.as(Title.class).value() + own.as(Rank.class).value()).isEqualTo("tool2");
  }

  interface Keyed<K> {
    K key();

    List<? extends K> getKeys();
  }

  interface ByPolicy extends Keyed<RetentionPolicy> {
    String getURL();

    @Override
    String toString();

    @Override
    int hashCode();
  }

  @Export
  @ExportMetadata(key = "key", value = "CLASS")
  @ExportMetadata(key = "keys", value = "SOURCE")
  @ExportMetadata(key = "URL", value = "u")
  static class Viewed {}

  @Test
  void aViewFollowsTheConventionsOfJava() {
    ByPolicy view = metadataOf(Viewed.class, Viewed.class).as(ByPolicy.class);
    assertThat(List.of(view.key(), view.getKeys().get(0), view.getURL()))
        .containsExactly(RetentionPolicy.CLASS, RetentionPolicy.SOURCE, "u");
    assertThat(view.toString()).contains("CLASS");
  }
}
