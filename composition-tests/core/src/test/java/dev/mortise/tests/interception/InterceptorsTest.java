package dev.mortise.tests.interception;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.ExportMetadata;
import dev.mortise.Interceptor;
import dev.mortise.Intercepts;
import dev.mortise.Invocation;
import dev.mortise.TypeToken;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Calls;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.Registration;
import dev.mortise.catalog.RegistrationCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.BothReaders;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;

class InterceptorsTest extends BothReaders {
  @Retention(RetentionPolicy.RUNTIME)
  @interface Audited {}

  interface Store<K> {
    String read(K key) throws IOException;

    @Audited
    default String readTwice(K key) throws IOException {
      return read(key) + read(key);
    }

    void write(K key);
  }

  private static final Contract<Store<String>> STORE =
      Contract.of(new TypeToken<Store<String>>() {});

  @Export(Store.class)
  @ExportMetadata(key = "tier", value = "gold")
  static class Disk extends Traced implements Store<String> {
    @Override
    public String read(String key) throws IOException {
      if (key.isEmpty()) {
        throw new IOException("no key");
      }
      return key;
    }

    @Audited
    @Override
    public void write(String key) {}
  }

  abstract static class Noting implements Interceptor {
    @Override
    public Object intercept(Invocation call) throws Throwable {
      Events.add(getClass().getSimpleName() + " " + call.method().getName());
      return call.proceed();
    }
  }

  @Intercepts(value = Store.class, method = "read")
  static class Rewriting implements Interceptor {
    @Override
    public Object intercept(Invocation call) throws Throwable {
      if (call.arguments()[0].equals("secret")) {
        throw new IOException("denied");
      }
      call.arguments()[0] = call.arguments()[0].toString().trim();
      return call.proceed() + "@" + call.metadata().asMap().get("tier");
    }
  }

  @Test
  void anInterceptorChangesArgumentsResultsAndExceptionsAndCheckedOnesPassUnwrapped()
      throws IOException {
    Store<String> store = container(Disk.class, Rewriting.class).get(STORE);
    assertThat(store.read(" a ")).isEqualTo("a@gold");
    assertThatThrownBy(() -> store.read(" "))
        .isExactlyInstanceOf(IOException.class)
        .hasMessage("no key");
    assertThatThrownBy(() -> store.read("secret"))
        .isExactlyInstanceOf(IOException.class)
        .hasMessage("denied");
  }

  @Intercepts(Runnable.class)
  static class OtherContract extends Noting {}

  @Intercepts(method = "re*ice")
  @Intercepts(method = "*Twice")
  static class ByName extends Noting {}

  @Intercepts(annotatedWith = Audited.class)
  static class ByAnnotation extends Noting {}

  @Intercepts(where = "tier=gold", method = "read")
  @Intercepts(where = "tier=iron")
  static class ByMetadata extends Noting {}

  private void assertSelections(Catalog interceptors) throws IOException {
    Store<String> store = container(catalog(Disk.class), interceptors).get(STORE);
    store.read("a");
    assertThat(store.readTwice("a")).isEqualTo("aa");
    store.write("a");
    assertThat(Events.take())
        .containsExactly(
            "new Disk",
            "ByMetadata read",
            "ByAnnotation readTwice",
            "ByName readTwice",
            "ByAnnotation write");
  }

  @Test
  void annotationsSelectByContractMethodAnnotationAndMetadata() throws IOException {
    assertSelections(
        catalog(OtherContract.class, ByName.class, ByAnnotation.class, ByMetadata.class));
  }

  private static Registration<Interceptor> intercepting(Class<?> type, Calls calls) {
    return Registration.of(Interceptor.class).to(type).intercepts(calls, 0);
  }

  @Test
  void soDoRulesInCode() throws IOException {
    assertSelections(
        registered(
            intercepting(OtherContract.class, Calls.on(Runnable.class)),
            intercepting(ByName.class, Calls.on(Store.class).method("*Twice")),
            intercepting(ByAnnotation.class, Calls.any().annotatedWith(Audited.class)),
            intercepting(ByMetadata.class, Calls.any().where("tier=gold").method("read"))));
  }

  @Intercepts(order = 10)
  static class Ten extends Noting {}

  @Intercepts(order = 2)
  static class Two extends Noting {}

  @Intercepts(order = 2)
  static class AlsoTwo extends Noting {}

  @Intercepts(order = -10)
  static class MinusTen extends Noting {}

  @Test
  void orderIsNumericAndTiesGoByName() {
    container(Ten.class, Two.class, MinusTen.class, AlsoTwo.class, Disk.class)
        .get(STORE)
        .write("a");
    assertThat(Events.take())
        .containsExactly("new Disk", "MinusTen write", "AlsoTwo write", "Two write", "Ten write");
  }

  @Export
  record User(Store<String> store) implements AutoCloseable {
    @Override
    public void close() {
      store.write("last");
      Events.add("flushed");
    }
  }

  @Test
  void aSharedPartHasOneWrapperAndClosingReachesTheRealObject() {
    var container = container(Disk.class, User.class, Two.class);
    Store<String> store = container.get(STORE);
    assertThat(store)
        .isNotInstanceOf(Disk.class)
        .isEqualTo(store)
        .isSameAs(container.get(User.class).store())
        .isSameAs(container.live(STORE).all().get(0));
    store.write("a");
    Events.take();
    container.close();
    assertThat(Events.take()).containsExactly("Two write", "flushed", "close Disk");
    assertThatThrownBy(() -> store.write("late")).isInstanceOf(CompositionException.class);
  }

  @Test
  void aFirstCallFromAClosingPartStillArrives() {
    var container = container(Disk.class, User.class, Two.class);
    container.get(User.class);
    container.close();
    assertThat(Events.take()).containsExactly("new Disk", "flushed", "close Disk");
  }

  @Export(Runnable.class)
  static class Journal implements Runnable {
    @Override
    public void run() {
      Events.add("journal");
    }
  }

  @Intercepts
  record Journalling(Runnable journal) implements Interceptor {
    @Override
    public Object intercept(Invocation call) throws Throwable {
      journal.run();
      return call.proceed();
    }
  }

  @Test
  void anInterceptorHasImportsAndIsKeptOffThem() {
    var container = container(Disk.class, Journal.class, Journalling.class);
    container.get(STORE).write("a");
    assertThat(Events.take()).containsExactly("new Disk", "journal");
    assertThat(container.getAll(Interceptor.class)).isEmpty();
  }

  @Intercepts
  static class Broken extends Noting {
    Broken() {
      throw new IllegalStateException("broken");
    }
  }

  @Test
  void anInterceptorThatFailsToStartIsLeftOutUnlessTheContainerIsStrict() throws IOException {
    var container = container(Disk.class, Broken.class);
    assertThat(container.get(STORE).read("a")).isEqualTo("a");
    assertThat(problems(container)).containsExactly("activation-failed Broken");
    Store<String> strict =
        closedLater(
                CompositionContainer.builder()
                    .catalog(catalog(Disk.class, Broken.class))
                    .strict()
                    .build())
            .get(STORE);
    assertThatThrownBy(() -> strict.read("a")).hasRootCauseMessage("broken");
  }

  @Test
  void anImportFromBeforeTheFirstInterceptorIsReported() {
    var catalogs = AggregateCatalog.of(catalog(Disk.class, User.class));
    var container = container(catalogs);
    container.get(User.class);
    catalogs.add(catalog(Two.class));
    assertThat(problems(container)).containsExactly("not-intercepted Disk");
  }

  @Test
  void aParentsInterceptorReachesAChildsPartsWhileTheChildIsOpen() {
    Catalog two = catalog(Two.class);
    var catalogs = AggregateCatalog.of(two);
    var child = child(container(catalogs), catalog(Disk.class));
    Store<String> store = child.get(STORE);
    store.write("a");
    child.close();
    catalogs.remove(two);
    assertThat(Events.take()).containsExactly("new Disk", "Two write", "close Disk");
    assertThatThrownBy(() -> store.write("late")).hasMessageContaining("[part-left]");
  }

  /** Matching a rule allocates, so a chain that was built for each call would show in the heap. */
  @Test
  void aChainIsBuiltOnceSoRulesForOtherMethodsCostACallNothing() throws IOException {
    int rules = 200;
    int calls = 1_000;
    var interceptors = RegistrationCatalog.builder();
    for (int i = 0; i < rules; i++) {
      interceptors.add(
          Registration.of(Interceptor.class)
              .toInstance(call -> call.proceed() + "!")
              .intercepts(Calls.any().method(i == 0 ? "read" : "write"), i));
    }
    Store<String> store = container(catalog(Disk.class), interceptors.build()).get(STORE);
    assertThat(store.read("a")).isEqualTo("a!");
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < calls; i++) {
      store.read("a");
    }
    long bytesPerCall = (threads.getCurrentThreadAllocatedBytes() - before) / calls;
    assertThat(bytesPerCall).isBetween(1L, rules * 16L);
  }
}
