package dev.mortise.tests.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.mortise.Contract;
import dev.mortise.Decorates;
import dev.mortise.Export;
import dev.mortise.Interceptor;
import dev.mortise.Intercepts;
import dev.mortise.Invocation;
import dev.mortise.Live;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Hooked;
import dev.mortise.tests.fixtures.Hooks;
import dev.mortise.tests.fixtures.SwappingTest;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Code of a part that calls back into Mortise, or waits for a thread that does. */
class CirclesOfWaitsTest extends SwappingTest {
  interface Pages {
    String load();
  }

  @Export(Pages.class)
  static class Stored implements Pages {
    @Override
    public String load() {
      return "page";
    }
  }

  @Export
  static class Cache extends Hooked {
    Cache(Live<Pages> pages) {
      pages.proxy().load();
    }
  }

  @Decorates(Pages.class)
  record Cached(Pages inner, Cache cache) implements Pages {
    @Override
    public String load() {
      return "cached " + inner.load();
    }
  }

  @Intercepts(value = Pages.class, required = true)
  record Checked(Cache cache) implements Interceptor {
    @Override
    public Object intercept(Invocation call) throws Throwable {
      return "cached " + call.proceed();
    }
  }

  @TempDir Path secondFolder;

  private static void onAnotherThread(Runnable work) {
    CompletableFuture.runAsync(work, Background::run).join();
  }

  @Test
  void aCallbackMayRefreshAFolderThatAnotherThreadIsChanging() throws Exception {
    var themes = closedLater(DirectoryCatalog.of(secondFolder));
    var container = running(CompositionContainer.builder().catalog(themes));
    container.compose(new CompositionBatch().addPart(new Menu()));
    Hang hang = hang();
    Hooks.on(
        "recompose",
        () -> {
          hang.run();
          themes.refresh();
          Events.add("refreshed");
        });
    var swap = Background.run(() -> swapTo("two"));
    hang.awaitArrival();

    // Held in its constructor, so that this change has its turn when the callback goes on.
    Hang arriving = hangAt("new Three");
    write("three", secondFolder.resolve("other.jar"));
    var refresh = Background.run(themes::refresh);
    arriving.awaitArrival();
    hang.end();
    arriving.end();
    swap.result();
    refresh.result();
    assertThat(Events.take()).contains("refreshed");
    assertThat(classNames(container.getAll(Greeter.class)))
        .containsExactlyInAnyOrder("Two", "Three");
  }

  @Test
  void aConstructorThatRefreshesAFolderWhoseChangeWaitsForItFailsAndTheOtherChangeIsMade()
      throws Exception {
    var themes = closedLater(DirectoryCatalog.of(secondFolder));
    var container = running(CompositionContainer.builder().catalog(themes).startLimit(NEVER));
    Hang hang = hang();
    List<Throwable> thrown = new CopyOnWriteArrayList<>();
    Hooks.on(
        "new Two",
        () -> {
          hang.run();
          thrown.add(catchThrowable(themes::refresh));
        });
    var swap = Background.run(() -> swapTo("two"));
    hang.awaitArrival();
    write("dark", secondFolder.resolve("theme.jar"));
    var refresh = Background.run(themes::refresh).blocked();
    hang.end();
    swap.result();
    refresh.result();
    assertThat(container.has(Theme.class)).isTrue();
    assertThat(thrown).first().isInstanceOf(IllegalStateException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"close One", "recompose", "live listener", "event listener"})
  void codeThatFollowsAChangeMayWaitForAThreadThatMakesAChildAndChanges(String point) {
    var container = running(CompositionContainer.builder().drainLimit(NEVER).startLimit(NEVER));
    container.compose(new CompositionBatch().addPart(new Menu()));
    container.live(Greeter.class).onChange(() -> Hooks.run("live listener"));
    plugins.onPluginEvent(event -> Hooks.run("event listener"));
    Hooks.on(
        point,
        () ->
            onAnotherThread(
                () -> {
                  try (var child = CompositionContainer.builder().parent(container).build()) {
                    container.compose(
                        new CompositionBatch().addValue(Contract.of(Integer.class), 7));
                    plugins.refresh();
                    Events.add("child of " + greeting(child) + " and " + child.get(Integer.class));
                  }
                }));
    swapTo("two");
    assertThat(Events.await(3)).contains("child of Two and 7");
  }

  @ParameterizedTest
  @ValueSource(classes = {Cached.class, Checked.class})
  void aWrapperMayWaitForAPartThatCallsWhatItWraps(Class<?> wrapper) throws Exception {
    var container = container(Stored.class, Cache.class, wrapper);
    Hang hang = hangAt("new Cache");
    var warming = Background.start(() -> container.get(Cache.class));
    hang.awaitArrival();
    var request = Background.start(() -> container.get(Pages.class).load()).blocked();
    hang.end();
    assertThat(warming.result()).isSameAs(container.get(Cache.class));
    assertThat(request.result()).isEqualTo("cached page");
  }
}
