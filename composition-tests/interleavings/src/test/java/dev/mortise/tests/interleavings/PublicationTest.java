package dev.mortise.tests.interleavings;

import static dev.mortise.tests.interleavings.Search.check;
import static dev.mortise.tests.interleavings.Search.together;

import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.concurrent.Published;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Readers against a publication. */
class PublicationTest {
  private static final String TORN = "an old value was read after a new one";
  private static final String MISSED = "neither saw what the other did";

  private final Search search = new Search(150);

  /** Raises two values by one, unless someone has objected. */
  private static final class Pair extends Publication {
    final Published<Integer> left = new Published<>(0);
    final Published<Integer> right = new Published<>(0);
    volatile boolean objected;

    @Override
    protected boolean isStillValid() {
      return !objected;
    }

    @Override
    protected void stageAll() {
      stage(left, left.get() + 1);
      stage(right, right.get() + 1);
    }

    /** Reads in both orders, as either value may be the one that is ahead. */
    void read() {
      int first = left.get();
      int second = right.get();
      int third = left.get();
      check(first <= second && second <= third, TORN);
    }
  }

  @Test
  void aReaderNeverSeesOneValueNewAndThenAnotherOld() {
    search.findsNoFault(() -> readWhile(Pair::publish));
  }

  @Test
  void valuesThatAreSetOneByOneAreFoundTorn() {
    search.finds(
        TORN,
        () ->
            readWhile(
                pair -> {
                  pair.left.set(1);
                  pair.right.set(1);
                }));
  }

  private static void readWhile(Consumer<Pair> publishing) {
    Pair pair = new Pair();
    together(() -> publishing.accept(pair), pair::read);
    check(pair.left.get() == 1 && pair.right.get() == 1, "a value was not published");
  }

  @Test
  void aPublicationOfOtherValuesDoesNotBringStagedOnesOutEarly() {
    search.findsNoFault(
        () -> {
          Pair pair = new Pair();
          Pair other = new Pair();
          together(pair::publish, other::publish, pair::read);
        });
  }

  @Test
  void aThreadThatAwaitsTheEndEitherInvalidatesThePublicationOrSeesIt() {
    search.findsNoFault(() -> objectAndRead(Publication::awaitEnd));
  }

  @Test
  void aThreadThatDoesNotAwaitTheEndIsFoundToMissThePublication() {
    search.finds(MISSED, () -> objectAndRead(() -> {}));
  }

  private static void objectAndRead(Runnable handshake) {
    Pair pair = new Pair();
    AtomicBoolean published = new AtomicBoolean();
    AtomicBoolean seen = new AtomicBoolean();
    together(
        () -> published.set(pair.publish()),
        () -> {
          pair.objected = true;
          handshake.run();
          seen.set(pair.left.get() == 1);
        });
    check(seen.get() || !published.get(), MISSED);
    check(published.get() || !seen.get(), "a refused value was seen");
  }
}
