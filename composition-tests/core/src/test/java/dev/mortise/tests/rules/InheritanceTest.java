package dev.mortise.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.ExportMetadata;
import dev.mortise.Import;
import dev.mortise.InheritedExport;
import dev.mortise.NotDiscoverable;
import dev.mortise.OnImportsSatisfied;
import dev.mortise.TypeToken;
import dev.mortise.tests.fixtures.BothReaders;
import dev.mortise.tests.fixtures.Events;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Rule 18. */
class InheritanceTest extends BothReaders {
  @Export
  static class Log {}

  @Export
  static class Parent {
    @Import private Log log;

    Log parentsLog() {
      return log;
    }

    @Import
    void setOnce(Log log) {
      Events.add("parent's setter");
    }

    @OnImportsSatisfied
    void ready() {
      Events.add("parent ready");
    }
  }

  static class Plain extends Parent {}

  @Export
  static class Child extends Parent {
    @Override
    void setOnce(Log log) {
      Events.add("child's setter");
    }

    @Override
    @OnImportsSatisfied
    void ready() {
      Events.add("child ready");
    }
  }

  @Test
  void importsAreInheritedAndAnOverrideIsCalledOnce() {
    assertThat(container(Log.class, Child.class).get(Child.class).parentsLog()).isNotNull();
    assertThat(Events.take()).containsExactly("child's setter", "child ready");
  }

  @Test
  void anExportIsNotInherited() {
    var container = container(Log.class, Plain.class);
    assertThat(container.has(Parent.class) || container.has(Plain.class)).isFalse();
  }

  @InheritedExport
  @ExportMetadata(key = "menu", value = "Tools")
  @ExportMetadata(key = "key", value = "none")
  interface Command {}

  @InheritedExport(Command.class)
  @InheritedExport(value = Command.class, name = "undoable")
  abstract static class Undoable implements Command {}

  @ExportMetadata(key = "key", value = "X")
  static class Cut extends Undoable {}

  @ExportMetadata(key = "key", value = "Q")
  static class Quit implements Command {}

  @NotDiscoverable
  static class Hidden implements Command {}

  @Test
  void anInheritedExportCountsOncePerContractAndTheSubclasssMetadataOverlays() {
    var container = container(Command.class, Undoable.class, Cut.class, Quit.class, Hidden.class);
    assertThat(classNames(container.getAll(Command.class))).containsExactly("Cut", "Quit");
    assertThat(container.get(Command.class, "undoable")).isInstanceOf(Cut.class);
    assertThat(container.getExports(Command.class).get(1).metadata().asMap())
        .isEqualTo(Map.of("menu", "Tools", "key", "Q"));
    assertThat(problems(container)).isEmpty();
  }

  @InheritedExport
  interface Codec<T> {}

  static class TextCodec implements Codec<String> {}

  @Test
  void anInheritedExportTakesTheSubtypesArguments() {
    assertThat(container(TextCodec.class).get(Contract.of(new TypeToken<Codec<String>>() {})))
        .isInstanceOf(TextCodec.class);
  }

  @Inherited
  @Retention(RetentionPolicy.RUNTIME)
  @Export
  @interface Service {}

  @Service
  static class Marked {}

  static class Unmarked extends Marked {}

  @Test
  void javasInheritedDoesNotPassAnExportOn() {
    var container = container(Marked.class, Unmarked.class);
    assertThat(container.has(Marked.class)).isTrue();
    assertThat(container.has(Unmarked.class)).isFalse();
  }
}
