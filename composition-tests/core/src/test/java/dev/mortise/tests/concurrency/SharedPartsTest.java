package dev.mortise.tests.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.Lazy;
import dev.mortise.OnImportsSatisfied;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Gate;
import dev.mortise.tests.fixtures.Traced;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Rule 13, on several threads. */
class SharedPartsTest extends ContainerTest {
  private final Gate gate = new Gate();
  private final AtomicInteger attempts = new AtomicInteger();

  private CompositionContainer gated(Class<?>... types) {
    return container(
        catalog(types),
        registered(
            Registration.of(Gate.class).toInstance(gate),
            Registration.of(AtomicInteger.class).toInstance(attempts)));
  }

  private static <T> List<Background<T>> waiting(Callable<T> work) {
    return Stream.generate(() -> Background.start(work).blocked()).limit(4).toList();
  }

  @Export
  static class Slow extends Traced {
    @Import Gate gate;
    boolean ready;

    @OnImportsSatisfied
    void start() {
      gate.pass();
      ready = true;
    }
  }

  @Export
  static class Quick {}

  @Test
  void aSharedPartIsBuiltOnceSeenOnlyWhenReadyAndBlocksOnlyThoseWhoNeedIt() throws Exception {
    var container = gated(Slow.class, Quick.class);
    var askers = waiting(() -> container.get(Slow.class).ready);
    assertThat(container.get(Quick.class)).isNotNull();
    container.compose(new CompositionBatch().addValue(Contract.of(String.class), "a change"));
    gate.open();
    for (var asker : askers) {
      assertThat(asker.result()).isTrue();
    }
    assertThat(Events.take()).containsExactly("new Slow");
  }

  @Export
  record FailsOnce(Gate gate, AtomicInteger attempts) {
    FailsOnce {
      if (attempts.incrementAndGet() == 1) {
        gate.pass();
        throw new IllegalStateException("first");
      }
    }
  }

  @Test
  void whenAConstructorThrowsOneOfThoseWhoWaitTriesAgain() throws Exception {
    var container = gated(FailsOnce.class);
    var first = Background.start(() -> container.get(FailsOnce.class));
    gate.awaitArrival();
    var others = waiting(() -> container.get(FailsOnce.class));
    gate.open();
    assertThatThrownBy(first::result).hasRootCauseMessage("first");
    for (var other : others) {
      assertThat(other.result()).isSameAs(container.get(FailsOnce.class));
    }
    assertThat(attempts).hasValue(2);
  }

  @Test
  void aWaitingThreadCanBeInterrupted() throws Exception {
    var container = gated(Slow.class);
    var builder = Background.start(() -> container.get(Slow.class));
    gate.awaitArrival();
    var waiter = Background.start(() -> container.get(Slow.class)).blocked();
    waiter.interrupt();
    assertThatThrownBy(waiter::result).hasMessageContaining("interrupted");
    gate.open();
    assertThat(builder.result().ready).isTrue();
  }

  @Test
  void aPartThatFinishesAfterItsContainerClosedIsClosedToo() {
    var container = gated(Slow.class);
    var builder = Background.start(() -> container.get(Slow.class));
    gate.awaitArrival();
    container.close();
    gate.open();
    assertThatThrownBy(builder::result).isInstanceOf(ExecutionException.class);
    assertThat(Events.take()).containsExactly("new Slow", "close Slow");
  }

  @Export
  static class CallsBack {
    final Quick here;
    final Object elsewhere;

    CallsBack(CompositionContainer container) throws Exception {
      elsewhere = Background.start(() -> container.get(Quick.class)).result();
      here = container.get(Quick.class);
    }
  }

  @Test
  void aConstructorMayCallBackIntoTheContainerOnAnyThread() {
    var container = container(CallsBack.class, Quick.class);
    container.compose(
        new CompositionBatch().addValue(Contract.of(CompositionContainer.class), container));
    CallsBack part = container.get(CallsBack.class);
    assertThat(part.here).isSameAs(part.elsewhere);
  }

  @Export
  static class East extends Traced {
    @Import West west;

    East(Gate gate) {
      gate.pass();
    }
  }

  @Export
  static class West extends Traced {
    @Import East east;

    West(Gate gate) {
      gate.pass();
    }
  }

  @Test
  void threadsThatEnterACycleFromBothEndsDoNotDeadlock() throws Exception {
    var container = gated(East.class, West.class);
    var east = Background.start(() -> container.get(East.class)).blocked();
    var west = Background.start(() -> container.get(West.class)).blocked();
    gate.open();
    assertThat(east.result().west).isSameAs(west.result());
    assertThat(west.result().east).isSameAs(east.result());
    assertThat(Events.take()).hasSize(2);
  }

  @Export
  static class North {
    @Import Gate gate;
    @Import Lazy<South> south;

    @OnImportsSatisfied
    void start() {
      gate.pass();
      south.get();
    }
  }

  @Export
  static class South {
    @Import Gate gate;
    @Import Lazy<North> north;

    @OnImportsSatisfied
    void start() {
      gate.pass();
      north.get();
    }
  }

  @Test
  void norDoThoseWhoseCycleRunsThroughCallbacks() throws Exception {
    var container = gated(North.class, South.class);
    var north = Background.start(() -> container.get(North.class)).blocked();
    var south = Background.start(() -> container.get(South.class)).blocked();
    gate.open();
    assertThat(north.result().south.get()).isSameAs(south.result());
  }

  @Export
  record Up(Gate gate, Lazy<Down> down) {
    Up {
      gate.pass();
      down.get();
    }
  }

  @Export
  record Down(Gate gate, Lazy<Up> up) {
    Down {
      gate.pass();
      up.get();
    }
  }

  @Test
  void constructorsThatNeedEachOtherOnTwoThreadsBothFail() {
    var container = gated(Up.class, Down.class);
    var up = Background.start(() -> container.get(Up.class)).blocked();
    var down = Background.start(() -> container.get(Down.class)).blocked();
    gate.open();
    assertThatThrownBy(up::result).hasMessageContaining("[illegal-cycle]");
    assertThatThrownBy(down::result).hasMessageContaining("[illegal-cycle]");
  }
}
