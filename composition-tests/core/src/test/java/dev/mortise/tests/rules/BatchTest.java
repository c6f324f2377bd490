package dev.mortise.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.OnImportsSatisfied;
import dev.mortise.container.CompositionBatch;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Garbage;
import dev.mortise.tests.fixtures.Traced;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Rule 17. */
class BatchTest extends ContainerTest {
  private static final Contract<String> TEXT = Contract.of(String.class);
  private static final Contract<Object> THING = Contract.of(Object.class);

  static class Outside extends Traced {
    @ImportMany(recompose = true)
    List<String> texts;

    @Inject Optional<String> injected;

    @OnImportsSatisfied
    void ready() {
      Events.add("ready");
    }
  }

  @Test
  void anOutsideObjectIsSatisfiedOnceAndNeitherKeptNorRecomposed() {
    var container = container(catalog());
    container.compose(new CompositionBatch().addValue(TEXT, "one"));
    Outside outside = container.satisfyImports(new Outside());
    container.compose(new CompositionBatch().addValue(TEXT, "two"));
    assertThat(outside.texts).containsExactly("one");
    assertThat(outside.injected).contains("one");
    assertThat(Events.take()).containsExactly("new Outside", "ready");
    Garbage.awaitCollection(new WeakReference<>(container.satisfyImports(new Outside())));
  }

  @Export(Runnable.class)
  static class Foreign {
    @Import Optional<String> text;
    @Inject Provider<Optional<Thread>> others;
  }

  @Test
  void injectMembersCanBeLeftToAnotherContainer() {
    Foreign foreign = container(catalog()).satisfyOnlyImports(new Foreign());
    assertThat(foreign.text).isEmpty();
    assertThat(foreign.others).isNull();
  }

  @Export
  static class Window {
    @Import Document document;
    @Import String title;
  }

  static class Document {
    @Import Window window;
    @Export final Document self = this;
  }

  @Test
  void theObjectsOfABatchSatisfyEachOtherInAnyOrder() {
    for (boolean windowFirst : List.of(true, false)) {
      Window window = new Window();
      Document document = new Document();
      var container = container(catalog());
      container.compose(
          new CompositionBatch()
              .addPart(windowFirst ? window : document)
              .addPart(windowFirst ? document : window)
              .addValue(TEXT, "title"));
      assertThat(window.document).isSameAs(document);
      assertThat(document.window).isSameAs(window).isSameAs(container.get(Window.class));
      container.compose(
          new CompositionBatch().removePart(window).removePart(document).removeValue(TEXT));
      assertThat(container.report().parts()).isEmpty();
    }
  }

  @Test
  void aBatchThatCannotBeComposedChangesNothing() {
    var container = container(catalog());
    Window window = new Window();
    assertThatThrownBy(
            () -> container.compose(new CompositionBatch().addValue(TEXT, "title").addPart(window)))
        .isInstanceOf(ChangeRefusedException.class)
        .hasMessageContaining("field document");
    assertThatThrownBy(
            () ->
                container.compose(
                    new CompositionBatch().addValue(TEXT, "title").removePart(window)))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(window.title).isNull();
    assertThat(container.has(TEXT)).isFalse();
  }

  @Test
  void aBatchPartIsRecomposedUntilItIsRemoved() {
    var container = container(catalog());
    Follower follower = new Follower();
    Object thing = new Object();
    container.compose(new CompositionBatch().addPart(follower));
    container.compose(new CompositionBatch().addValue(THING, thing));
    container.compose(new CompositionBatch().removePart(follower));
    container.compose(new CompositionBatch().removeValue(THING));
    assertThat(follower.things).containsExactly(thing);
  }

  @Export
  static class Follower {
    @ImportMany(recompose = true)
    volatile List<Object> things;
  }

  @Test
  void aValueThatWasRemovedIsNoLongerReferenced() {
    var container = container(Follower.class);
    container.get(Follower.class);
    container.compose(new CompositionBatch().addValue(THING, new Object()));
    var reference = new WeakReference<>(container.get(THING));
    assertThat(container.live(THING).all()).hasSize(1);
    container.compose(new CompositionBatch().removeValue(THING));
    Garbage.awaitCollection(reference);
  }

  @Test
  void aWeakValueDisappearsWhenItsOwnerDropsIt() {
    var container = container(catalog());
    var child = child(container, catalog());
    List<Object> owner = new ArrayList<>(List.of(new Object()));
    container.compose(new CompositionBatch().addWeakValue(THING, owner.get(0)));
    System.gc();
    assertThat(child.get(THING) == owner.get(0)).isTrue();
    Garbage.awaitCollection(new WeakReference<>(owner.remove(0)));
    assertThat(child.has(THING)).isFalse();
    assertThat(container.getAll(THING)).isEmpty();
  }
}
