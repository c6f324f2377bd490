package dev.mortise.tests.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Export;
import dev.mortise.NonShared;
import dev.mortise.Scoped;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.container.CompositionScope;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** A container closes the scopes and handles that are still open, the youngest first. */
class OpenScopesAtShutdownTest {
  abstract static class Numbered implements AutoCloseable {
    Runnable onClose = () -> {};

    @Override
    public void close() {
      onClose.run();
    }
  }

  @Export
  @Scoped("work")
  static class Transaction extends Numbered {}

  @Export
  @Scoped("work")
  static class Plain {}

  @Export
  @NonShared
  static class Cursor extends Numbered {}

  private final List<Integer> closed = new CopyOnWriteArrayList<>();
  private final CompositionContainer container =
      CompositionContainer.of(TypeCatalog.of(Transaction.class, Plain.class, Cursor.class));

  private void number(Numbered part, int number) {
    part.onClose = () -> closed.add(number);
  }

  @Test
  void whicheverThreadsOpenedThem() throws InterruptedException {
    for (int i = 0; i < 30; i++) {
      int number = i;
      onNewThread(
          () ->
              number(
                  number % 3 == 0
                      ? container.acquire(Cursor.class).get()
                      : container.openScope("work").get(Transaction.class),
                  number));
    }

    container.close();

    assertThat(closed).hasSize(30).isSortedAccordingTo(Comparator.reverseOrder());
  }

  @Test
  void aScopeIsAsOldAsItsFirstPart() {
    var older = container.openScope("work");
    older.get(Plain.class);
    number(container.acquire(Cursor.class).get(), 1);
    var younger = container.openScope("work");
    younger.get(Plain.class);
    number(younger.get(Transaction.class), 2);
    number(older.get(Transaction.class), 0);

    container.close();

    assertThat(closed).containsExactly(2, 1, 0);
  }

  @Test
  void evenIfNoneHadAnythingToCloseAtFirst() throws InterruptedException {
    List<CompositionScope> scopes = new CopyOnWriteArrayList<>();
    for (int i = 0; i < 10; i++) {
      onNewThread(
          () -> {
            scopes.add(0, container.openScope("work"));
            scopes.get(0).get(Plain.class);
          });
    }
    for (int i = 0; i < 10; i++) {
      number(scopes.get(i).get(Transaction.class), i);
    }

    container.close();

    assertThat(closed).hasSize(10).isSorted();
  }

  private static void onNewThread(Runnable work) throws InterruptedException {
    Thread thread = new Thread(work);
    thread.start();
    thread.join();
  }
}
