package dev.mortise.tests.interleavings;

import static dev.mortise.tests.interleavings.Search.check;
import static dev.mortise.tests.interleavings.Search.together;

import dev.mortise.internal.lifetime.Holds;
import java.lang.reflect.Method;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** Holds against retirement. */
class HoldsTest {
  private static final String CLOSED_EARLY = "it was seen idle while a hold was open";
  private static final String NEVER_CLOSED = "nobody saw it idle";

  private final Search search = new Search(200);

  /** Something that is closed as soon as it is seen idle, as by a drain. */
  private static final class Part {
    final Holds holds = new Holds();
    volatile boolean closed;

    void retire() {
      holds.retire(() -> closed = true);
      closeIfIdle();
    }

    void closeIfIdle() {
      if (holds.count() == 0) {
        closed = true;
      }
    }

    void call() {
      end(holds.enter());
    }

    void end(boolean accepted) {
      check(!accepted || !closed, CLOSED_EARLY);
      holds.exit();
    }

    /** Does what two threads do that meet on the counter, and spares the search those switches. */
    void switchToStripes() {
      try {
        Method spread = Holds.class.getDeclaredMethod("spread");
        spread.setAccessible(true);
        spread.invoke(holds);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(e.toString(), e);
      }
    }
  }

  @Test
  void aPartIsSeenIdleAfterItsLastAcceptedHoldAndNotBefore() {
    search.findsNoFault(() -> retireDuringCall(Holds::enter));
  }

  @Test
  void aHoldThatAsksBeforeItCountsIsFoundToComeTooLate() {
    search.finds(
        CLOSED_EARLY,
        () ->
            retireDuringCall(
                holds -> {
                  boolean accepted = !holds.isRetired();
                  holds.enter();
                  return accepted;
                }));
  }

  private static void retireDuringCall(Predicate<Holds> entering) {
    Part part = new Part();
    together(() -> part.end(entering.test(part.holds)), part::retire);
    check(part.closed, NEVER_CLOSED);
  }

  @Test
  void callsThatMeetOnTheCounterAreAllCounted() {
    search.findsNoFault(
        () -> {
          Part part = new Part();
          together(
              part::call,
              () -> {
                boolean accepted = part.holds.enter();
                part.retire();
                part.end(accepted);
              });
          check(part.closed, NEVER_CLOSED);
          check(part.holds.count() == 0, "a hold was miscounted");
        });
  }

  @Test
  void theLastOfTheHoldsThatEndOnOtherThreadsRunsTheCallback() {
    search.findsNoFault(
        () -> {
          Part part = new Part();
          part.holds.enter();
          part.switchToStripes();
          together(part.holds::enter);
          together(part::retire, () -> part.end(true), () -> part.end(true));
          check(part.closed, NEVER_CLOSED);
        });
  }

  @Test
  void aRefusedHoldThatSpansTheSwitchToStripesHidesNoOpenHold() {
    search.findsNoFault(
        () -> {
          Part part = retiredWithOneHold();
          together(
              part::closeIfIdle,
              () -> {
                check(!part.holds.enter(), "a hold was accepted after retirement");
                part.switchToStripes();
                part.holds.exit();
              });
          endTheOneHold(part);
        });
  }

  /** A call goes on through an interceptor that has left, and may end with a future. */
  @Test
  void aRefusedHoldThatEndsOnAnotherThreadHidesNoOpenHold() {
    search.findsNoFault(
        () -> {
          Part part = retiredWithOneHold();
          part.switchToStripes();
          AtomicBoolean entered = new AtomicBoolean();
          AtomicBoolean ended = new AtomicBoolean();
          together(
              () -> entered.set(!part.holds.enter()),
              () -> {
                if (entered.get()) {
                  part.holds.exit();
                  ended.set(true);
                }
              },
              part::closeIfIdle);
          if (!ended.get()) {
            part.holds.exit();
          }
          endTheOneHold(part);
        });
  }

  private static Part retiredWithOneHold() {
    Part part = new Part();
    part.holds.enter();
    part.retire();
    return part;
  }

  private static void endTheOneHold(Part part) {
    part.end(true);
    check(part.closed, NEVER_CLOSED);
  }
}
