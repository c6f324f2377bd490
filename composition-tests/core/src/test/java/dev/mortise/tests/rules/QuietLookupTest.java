package dev.mortise.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.ImportMany;
import dev.mortise.Interceptor;
import dev.mortise.Intercepts;
import dev.mortise.Invocation;
import dev.mortise.Lazy;
import dev.mortise.NonShared;
import dev.mortise.Scoped;
import dev.mortise.container.CompositionBatch;
import dev.mortise.container.CompositionScope;
import dev.mortise.tests.fixtures.ContainerTest;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rule 19. */
class QuietLookupTest extends ContainerTest {
  interface Service<T> {
    default void serve() {}
  }

  @Export(Service.class)
  static class AnyService<T> implements Service<T> {}

  @Export
  @Scoped("request")
  static class Request extends Traced {}

  @Export
  @NonShared
  record Client(
      Service<String> service,
      Optional<Thread> absent,
      @ImportMany List<Runnable> none,
      Lazy<Request> request) {}

  @Export
  record Rejected(Thread absent) {}

  @Intercepts(Service.class)
  static class Passing implements Interceptor {
    @Override
    public Object intercept(Invocation call) throws Throwable {
      return call.proceed();
    }
  }

  private void lookUp() {
    var container =
        container(AnyService.class, Request.class, Client.class, Rejected.class, Passing.class);
    try (CompositionScope scope = container.openScope("request")) {
      Client client = scope.get(Client.class);
      client.service().serve();
      assertThat(client.request().get()).isSameAs(scope.live(Request.class).all().get(0));
      assertThat(scope.find(Rejected.class)).isEmpty();
      assertThat(scope.has(Thread.class)).isFalse();
      container.compose(new CompositionBatch().addValue(Contract.of(int.class), 1));
      assertThat(scope.getAll(int.class)).containsExactly(1);
    }
  }

  @Test
  void lookupsThatSucceedThrowNothing(@TempDir Path folder) throws IOException {
    // The JDK's own class loading throws, so the classes are loaded first.
    lookUp();
    Path file = folder.resolve("throws.jfr");
    try (Recording recording = new Recording()) {
      recording.enable("jdk.JavaExceptionThrow").withoutStackTrace();
      recording.start();
      Events.add(new IllegalStateException("begin").getMessage());
      lookUp();
      Events.add(new IllegalStateException("end").getMessage());
      recording.stop();
      recording.dump(file);
    }
    List<String> thrown =
        RecordingFile.readAllEvents(file).stream()
            .filter(
                event ->
                    event.getThread() != null
                        && event.getThread().getJavaName().equals(Thread.currentThread().getName()))
            .sorted(Comparator.comparing(event -> event.getStartTime()))
            .map(event -> String.valueOf(event.getString("message")))
            .toList();
    assertThat(thrown).containsSequence("begin", "end");
  }
}
