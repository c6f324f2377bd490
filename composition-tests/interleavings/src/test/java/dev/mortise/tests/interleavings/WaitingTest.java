package dev.mortise.tests.interleavings;

import static dev.mortise.tests.interleavings.Search.check;
import static dev.mortise.tests.interleavings.Search.together;

import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Claim.Cost;
import dev.mortise.internal.concurrent.Claim.Outcome;
import dev.mortise.internal.concurrent.Worker;
import java.util.Collections;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Waits for claims. None has a subject, as that would start the watchdog's thread. */
class WaitingTest {
  private static final String HUNG = "hung";
  private static final String SHARED = "two threads held the claim at once";

  private final Search search = new Search(150);

  @Test
  void aReleaseWakesEveryWaiter() {
    search.findsNoFault(() -> awaitWhile(Claim::release));
  }

  @Test
  void aReleaseOnlyForThoseWhoWaitAlreadyIsFoundToLoseAWakeUp() {
    search.finds(
        HUNG,
        () ->
            awaitWhile(
                claim -> {
                  if (claim.isWanted()) {
                    claim.release();
                  }
                }));
  }

  private static void awaitWhile(Consumer<Claim> releasing) {
    Claim claim = new Claim(Worker.STARTING);
    Runnable waiter = () -> checkDone(claim.await(null, Cost.SMALL, Claim.FOREVER));
    together(waiter, waiter, () -> releasing.accept(claim));
    check(!claim.isWanted(), "a wait was left behind");
  }

  @Test
  void threadsThatTakeAClaimEachGetItAndOneAtATime() {
    search.findsNoFault(() -> takeTurns(2, WaitingTest::take));
  }

  @Test
  void aHandOverLosesNoneOfSeveralWaiters() {
    search.findsNoFault(() -> takeTurns(3, WaitingTest::take));
  }

  @Test
  void adoptingAClaimThatLooksFreeIsFoundToShareIt() {
    search.finds(
        SHARED,
        () ->
            takeTurns(
                2,
                claim -> {
                  if (claim.isHeld()) {
                    take(claim);
                  } else {
                    claim.adopt();
                  }
                }));
  }

  private static void takeTurns(int threads, Consumer<Claim> taking) {
    Claim claim = new Claim();
    AtomicInteger inside = new AtomicInteger();
    Runnable taker =
        () -> {
          taking.accept(claim);
          int others = inside.getAndIncrement();
          inside.decrementAndGet();
          claim.handOver();
          check(others == 0, SHARED);
        };
    together(Collections.nCopies(threads, taker).toArray(Runnable[]::new));
    check(!claim.isHeld() && !claim.isWanted(), "the claim was not left free");
  }

  @Test
  void aWaiterThatGivesUpAsItsTurnComesDoesNotKeepTheClaim() {
    search.findsNoFault(
        () -> {
          Claim claim = new Claim(Worker.STARTING);
          together(
              () -> {
                if (claim.take(null, Cost.SMALL, 0) == Outcome.DONE) {
                  claim.handOver();
                }
              },
              claim::handOver);
          check(!claim.isHeld() && !claim.isWanted(), "the claim was not left free");
        });
  }

  @Test
  void inACircleOfTwoOnlyTheCheaperWaitGivesWay() {
    search.findsNoFault(() -> circle(Cost.SMALL, Cost.FAILED_CHANGE));
  }

  @Test
  void inACircleOfThreeOnlyTheCheapestWaitGivesWay() {
    search.findsNoFault(() -> circle(Cost.SMALL, Cost.FAILED_CHANGE, Cost.FAILED_PART));
  }

  /**
   * Each thread holds a claim until its wait for the next one's is over. The first cost is the
   * lowest. Claim 0 is taken and the others are awaited, so that the circle has both kinds.
   */
  private static void circle(Cost... costs) {
    int size = costs.length;
    Claim[] claims = new Claim[size];
    Runnable[] threads = new Runnable[size];
    for (int i = 0; i < size; i++) {
      int own = i;
      int next = (i + 1) % size;
      claims[i] = new Claim(Worker.STARTING);
      threads[i] =
          () -> {
            claims[own].adopt();
            Outcome outcome =
                next == 0
                    ? claims[next].take(null, costs[own], Claim.FOREVER)
                    : claims[next].await(null, costs[own], Claim.FOREVER);
            if (own == 0) {
              claims[own].handOver();
            } else {
              claims[own].release();
            }
            check(
                outcome == (own == 0 ? Outcome.IN_CIRCLE : Outcome.DONE),
                "another wait than the cheapest gave way");
          };
    }
    together(threads);
  }

  private static void take(Claim claim) {
    checkDone(claim.take(null, Cost.SMALL, Claim.FOREVER));
  }

  private static void checkDone(Outcome outcome) {
    check(outcome == Outcome.DONE, "a wait was given up");
  }
}
