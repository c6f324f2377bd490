package dev.mortise.tests.scale;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.Live;
import dev.mortise.container.CompositionBatch;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Garbage;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Names may come from requests, so those that match nothing must not pile up. */
class UnknownNamesTest extends ContainerTest {
  private static final int NAMES = 10_000;

  @ParameterizedTest
  @ValueSource(strings = {"all", "hold", "proxy", "listener"})
  void liveViewsOfUnknownNamesAreNotKept(String use) throws Exception {
    var container = container(catalog());
    List<WeakReference<String>> names = new ArrayList<>();
    for (int i = 0; i < NAMES; i++) {
      String name = "route " + i;
      names.add(new WeakReference<>(name));
      Live<Runnable> live = container.live(Runnable.class, name);
      switch (use) {
        case "all" -> live.all();
        case "hold" -> live.hold().close();
        case "proxy" -> live.proxy();
        default -> live.onChange(() -> {}).close();
      }
    }
    Garbage.awaitCollection(new WeakReference<>(new Object()));
    assertThat(names.stream().filter(name -> !name.refersTo(null)).count()).isLessThan(NAMES / 2);
  }

  @Test
  void aListenerOnAnUnknownNameOutlivesItsView() {
    var container = container(catalog());
    container.live(Runnable.class, "late").onChange(() -> Events.add("arrived"));
    for (int i = 0; i < NAMES; i++) {
      container.live(Runnable.class, "route " + i).all();
    }
    Garbage.awaitCollection(new WeakReference<>(new Object()));
    container.compose(
        new CompositionBatch().addValue(Contract.of(Runnable.class).named("late"), () -> {}));
    assertThat(Events.take()).containsExactly("arrived");
  }
}
