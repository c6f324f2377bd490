package dev.mortise.tests.draining;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Decorates;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.Interceptor;
import dev.mortise.Intercepts;
import dev.mortise.Invocation;
import dev.mortise.ScopePerCall;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Hooked;
import dev.mortise.tests.fixtures.HookedTest;
import dev.mortise.tests.fixtures.Hooks;
import dev.mortise.tests.fixtures.Traced;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A call lasts until the stage or future that it returned is done. */
class AsynchronousCallsTest extends HookedTest {
  interface Reports {
    Object render(Object result);
  }

  @Export(Reports.class)
  static class Renderer extends Hooked implements Reports {
    @Override
    public Object render(Object result) {
      return result;
    }
  }

  @Export(Reports.class)
  @ScopePerCall("work")
  static class PerCall extends Renderer {}

  @Intercepts(Reports.class)
  static class Timing extends Traced implements Interceptor {
    @Override
    public Object intercept(Invocation call) throws Throwable {
      return call.proceed();
    }
  }

  @Decorates(Reports.class)
  static class Framing extends Traced implements Reports {
    @Import Reports inner;

    @Override
    public Object render(Object result) {
      return inner.render(result);
    }
  }

  /** What a call returns, and how that comes to an end. */
  private record Pending(Object result, Runnable end) {}

  enum Result {
    COMPLETED,
    FAILED,
    MINIMAL_STAGE,
    PLAIN_FUTURE,
    CANCELLED_PLAIN_FUTURE;

    private Pending pending() {
      CompletableFuture<String> stage = new CompletableFuture<>();
      FutureTask<String> task = new FutureTask<>(() -> "done");
      return switch (this) {
        case COMPLETED -> new Pending(stage, () -> stage.complete("done"));
        case FAILED -> new Pending(stage, () -> stage.completeExceptionally(new IOException()));
        case MINIMAL_STAGE ->
            new Pending(stage.minimalCompletionStage(), () -> stage.complete("done"));
        case PLAIN_FUTURE -> new Pending(task, task);
        case CANCELLED_PLAIN_FUTURE -> new Pending(task, () -> task.cancel(false));
      };
    }
  }

  private final AggregateCatalog catalogs = AggregateCatalog.of();

  private CompositionContainer host(Catalog... parts) {
    Stream.of(parts).forEach(catalogs::add);
    return closedLater(CompositionContainer.builder().catalog(catalogs).drainLimit(NEVER).build());
  }

  private static void assertOpenUntilDone(
      String part, Reports reports, Result kind, Runnable change) {
    Pending pending = kind.pending();
    assertThat(reports.render(pending.result())).isSameAs(pending.result());
    change.run();
    assertThat(Events.take()).doesNotContain("close " + part);
    if (kind == Result.PLAIN_FUTURE) {
      // Such a future is polled, and the first look must not end the call.
      assertNoEvents();
    }
    pending.end().run();
    assertThat(Events.await(1)).containsExactly("close " + part);
  }

  @ParameterizedTest
  @EnumSource
  void aResultOfTheLiveProxyKeepsItsPartOpen(Result kind) {
    Catalog renderer = catalog(Renderer.class);
    Reports reports = host(renderer).live(Reports.class).proxy();
    assertOpenUntilDone("Renderer", reports, kind, () -> catalogs.remove(renderer));
  }

  @ParameterizedTest
  @EnumSource
  void aResultOfAnInterceptedCallKeepsItsInterceptorOpen(Result kind) {
    Catalog timing = catalog(Timing.class);
    Reports reports = host(catalog(Renderer.class), timing).get(Reports.class);
    assertOpenUntilDone("Timing", reports, kind, () -> catalogs.remove(timing));
  }

  @ParameterizedTest
  @EnumSource
  void aResultOfADecoratedCallKeepsItsDecoratorOpen(Result kind) {
    Catalog framing = catalog(Framing.class);
    Reports reports = host(catalog(Renderer.class), framing).get(Reports.class);
    assertOpenUntilDone("Framing", reports, kind, () -> catalogs.remove(framing));
  }

  @ParameterizedTest
  @EnumSource
  void aResultOfACallWithItsOwnScopeKeepsThatScopeOpen(Result kind) {
    assertOpenUntilDone("PerCall", host(catalog(PerCall.class)).get(Reports.class), kind, () -> {});
  }

  @Test
  void aResultThatIsDoneAlreadyKeepsNothingOpen() {
    Catalog renderer = catalog(Renderer.class);
    host(renderer).live(Reports.class).proxy().render(CompletableFuture.completedFuture("done"));
    catalogs.remove(renderer);
    assertThat(Events.take()).containsExactly("new Renderer", "close Renderer");
  }

  @ParameterizedTest
  @ValueSource(classes = {Renderer.class, PerCall.class})
  void theThreadThatCompletesTheResultDoesNotCloseThePart(Class<?> part) {
    Catalog parts = catalog(part);
    AtomicReference<Thread> closer = new AtomicReference<>();
    Hooks.on("close " + part.getSimpleName(), () -> closer.set(Thread.currentThread()));
    CompletableFuture<String> result = new CompletableFuture<>();
    host(parts).live(Reports.class).proxy().render(result);
    catalogs.remove(parts);
    assertThat(closer.get()).isNull();
    result.complete("done");
    soon().until(() -> closer.get() != null);
    assertThat(closer.get()).isNotSameAs(Thread.currentThread());
  }
}
