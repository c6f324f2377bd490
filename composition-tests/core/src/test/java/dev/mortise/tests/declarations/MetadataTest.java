package dev.mortise.tests.declarations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.Metadata;
import dev.mortise.MetadataAnnotation;
import dev.mortise.NonShared;
import dev.mortise.tests.fixtures.BothReaders;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MetadataTest extends BothReaders {
  interface Action {}

  enum Place {
    MENU,
    TOOLBAR
  }

  @Retention(RetentionPolicy.RUNTIME)
  @interface Key {
    char value();

    boolean shift() default false;
  }

  @MetadataAnnotation
  @Export(Action.class)
  @NonShared
  @Retention(RetentionPolicy.RUNTIME)
  @interface MenuItem {
    String title();

    int order() default 5;

    Place place() default Place.MENU;

    Class<?> accepts() default int[].class;

    String[] tags() default {};

    long[] sizes() default {1, 2};

    Key key() default @Key('x');
  }

  @MenuItem(
      title = "Save",
      place = Place.TOOLBAR,
      accepts = Action.class,
      tags = {"file", "disk"},
      key = @Key(value = 's', shift = true))
  static class Save extends Traced implements Action {}

  @MenuItem(title = "Open")
  static class Open implements Action {}

  private Metadata metadataOf(Class<?> part) {
    return container(part).getExports(Action.class).get(0).metadata();
  }

  @Test
  void aCustomAnnotationCombinesAnExportALifetimeAndMetadata() {
    assertThat(metadataOf(Save.class).asMap())
        .isEqualTo(
            Map.of(
                "title",
                "Save",
                "order",
                5,
                "place",
                "TOOLBAR",
                "accepts",
                Action.class.getName(),
                "tags",
                List.of("file", "disk"),
                "sizes",
                List.of(1L, 2L),
                "key",
                Map.of("value", 's', "shift", true)));
    assertThat(Events.take()).isEmpty();
    var container = container(Save.class);
    assertThat(container.get(Action.class)).isNotSameAs(container.get(Action.class));
  }

  @Test
  void theAnnotationViewEqualsTheRealAnnotation() {
    for (Class<?> part : List.of(Save.class, Open.class)) {
      MenuItem real = part.getAnnotation(MenuItem.class);
      MenuItem view = metadataOf(part).as(MenuItem.class);
      assertThat(view).isEqualTo(real).hasSameHashCodeAs(real);
      assertThat(real).isEqualTo(view);
    }
  }

  @Test
  void aViewsArraysCannotBeChanged() {
    MenuItem view = metadataOf(Open.class).as(MenuItem.class);
    view.sizes()[0] = 9;
    assertThat(view.sizes()).containsExactly(1, 2);
  }

  interface Described {
    String getTitle();

    Set<String> tags();

    Optional<String> icon();

    default String help() {
      return "About " + getTitle();
    }
  }

  record Placed(Place place, long order, Class<?> accepts, List<String> absent) {}

  record Demanding(String icon) {}

  record Mistyped(int title) {}

  @Test
  void interfacesAndRecordsAreViewsToo() {
    Metadata metadata = metadataOf(Save.class);
    Described described = metadata.as(Described.class);
    assertThat(List.of(described.help(), described.tags(), described.icon()))
        .containsExactly("About Save", Set.of("file", "disk"), Optional.empty());
    assertThat(metadata.as(Placed.class))
        .isEqualTo(new Placed(Place.TOOLBAR, 5, Action.class, List.of()));
    assertThatThrownBy(() -> metadata.as(Demanding.class))
        .hasMessageStartingWith("The metadata has no \"icon\"");
    assertThatThrownBy(() -> metadata.as(Mistyped.class))
        .hasMessage("The metadata \"title\" is Save, which is no int");
  }

  @MetadataAnnotation
  @Repeatable(Extensions.class)
  @Retention(RetentionPolicy.RUNTIME)
  @interface Extension {
    String extension();
  }

  @Retention(RetentionPolicy.RUNTIME)
  @interface Extensions {
    Extension[] value();
  }

  @Export(Action.class)
  @Extension(extension = "png")
  @Extension(extension = "gif")
  static class View implements Action {}

  @Export
  record Bar(
      @ImportMany(where = "place=TOOLBAR") List<Action> buttons,
      @Import(where = "extension=gif") Action viewer) {}

  @Test
  void filtersReadEnumsAndAnyOfSeveralValues() {
    Bar bar = container(Save.class, Open.class, View.class, Bar.class).get(Bar.class);
    assertThat(classNames(bar.buttons())).containsExactly("Save");
    assertThat(bar.viewer()).isInstanceOf(View.class);
  }
}
