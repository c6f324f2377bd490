package dev.mortise.tests.draining;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Export;
import dev.mortise.Lazy;
import dev.mortise.NonShared;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Hang;
import dev.mortise.tests.fixtures.Jars;
import dev.mortise.tests.fixtures.SwappingTest;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** All that a running call can reach stays open, by whatever way it is reached. */
public class WhatAPartUsesTest extends SwappingTest {
  /** What the plug-in's greeter uses. */
  public interface Store {
    String read();
  }

  /** A helper of the host that leads back into the plug-in. */
  @Export
  @NonShared
  public record Helper(Store store) {}

  /** The same, one step further away and not built until it is called. */
  @Export
  @NonShared
  public record LazyHelper(Lazy<Helper> helper) {}

  private static final String DISK =
      """
      @Export(Store.class) public class Disk extends Traced implements Store {
        volatile String state = "open";
        public String read() { return state; }
        public void close() { state = "closed"; super.close(); }
      }
      """;

  private static final String PLAIN =
      """
      @Export(Greeter.class) public class Front extends Traced implements Greeter {
        public String greet() { return ""; }
      }
      """;

  private static String user(String type, String store) {
    return DISK
        + """
        @Export(Greeter.class) public class Front extends Traced implements Greeter {
          @Import %s used;
          public String greet() { Store store = %s; Hooks.run("call"); return store.read(); }
        }
        """
            .formatted(type, store)
            .replace("Greeter", "SwappingTest.Greeter");
  }

  private static String wrapped(String wrapper) {
    return (DISK + PLAIN + wrapper).replace("Greeter", "SwappingTest.Greeter");
  }

  private static final Jars JARS =
      new Jars(
          WhatAPartUsesTest.class,
          Map.of(
              "helper", user("Helper", "used.store()"),
              "lazyhelper", user("LazyHelper", "used.helper().get().store()"),
              "live", user("Live<Store>", "used.all().get(0)"),
              "interceptor",
                  wrapped(
                      """
          @Intercepts(Greeter.class) public record Around(Store store) implements Interceptor {
            public Object intercept(Invocation call) { Hooks.run("call"); return store.read(); }
          }
          """),
              "decorator",
                  wrapped(
                      """
          @Decorates(Greeter.class) public record Around(Greeter inner, Store store) implements Greeter {
            public String greet() { Hooks.run("call"); return store.read(); }
          }
          """),
              "next", wrapped("").replace("Front", "NewFront").replace("Disk", "NewDisk")));

  @ParameterizedTest
  @ValueSource(strings = {"helper", "lazyhelper", "live", "interceptor", "decorator"})
  void itStaysOpenUnderACallWhenThePluginIsReplaced(String way) throws Exception {
    assertOpenUnderACall(way, () -> install("shop", JARS, "next"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"helper", "lazyhelper", "live", "interceptor", "decorator"})
  void itStaysOpenUnderACallWhenThePluginIsDisabled(String way) throws Exception {
    assertOpenUnderACall(way, () -> plugins.disable("shop"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"helper", "lazyhelper", "live", "decorator"})
  void itIsClosedAfterItsUserAtShutdown(String way) {
    var container = host(way);
    greeting(container);
    container.close();
    assertThat(Events.take()).endsWith("close Front", "close Disk");
  }

  private CompositionContainer host(String way) {
    install("shop", JARS, way);
    return closedLater(
        CompositionContainer.builder()
            .catalog(catalog(Helper.class, LazyHelper.class))
            .catalog(plugins)
            .drainLimit(NEVER)
            .build());
  }

  private void assertOpenUnderACall(String way, Runnable change) throws Exception {
    var container = host(way);
    Hang hang = hangAt("call");
    var call = Background.start(() -> greeting(container));
    hang.awaitArrival();
    change.run();
    assertThat(Events.take()).doesNotContain("close Front", "close Disk");
    hang.end();
    assertThat(call.result()).isEqualTo("open");
    assertThat(Events.await(2)).containsExactlyInAnyOrder("close Front", "close Disk");
  }
}
