package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Export;
import dev.mortise.Interceptor;
import dev.mortise.Intercepts;
import dev.mortise.Invocation;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The generated proxies pass on every kind of argument, result and exception. */
class ProxiesTest extends HostFixture {
  /** A contract that is not public. */
  interface Mixer {
    String all(
        boolean a, byte b, char c, short d, int e, long f, float g, double h, int[] i, String... j);

    long wide(long value);

    double real(double value);

    float single(float value);

    char letter(char value);

    void fail(Throwable thrown);

    default String kind() {
      return "default";
    }

    @Override
    String toString();
  }

  @Export(Mixer.class)
  static class Echo implements Mixer {
    @Override
    public String all(
        boolean a,
        byte b,
        char c,
        short d,
        int e,
        long f,
        float g,
        double h,
        int[] i,
        String... j) {
      return List.of(a, b, c, d, e, f, g, h, i[0], j[1]).toString();
    }

    @Override
    public long wide(long value) {
      return value;
    }

    @Override
    public double real(double value) {
      return value;
    }

    @Override
    public float single(float value) {
      return value;
    }

    @Override
    public char letter(char value) {
      return value;
    }

    @Override
    public void fail(Throwable thrown) {
      ProxiesTest.<RuntimeException>raise(thrown);
    }

    @Override
    public String kind() {
      return "own";
    }

    @Override
    public String toString() {
      return "echo";
    }
  }

  @Intercepts(Mixer.class)
  static class Passing implements Interceptor {
    @Override
    public Object intercept(Invocation invocation) throws Throwable {
      return invocation.proceed();
    }
  }

  /** Throws as Kotlin does, without declaring it. */
  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void raise(Throwable thrown) throws T {
    throw (T) thrown;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everythingPassesAsItIs(boolean intercepted) {
    container =
        CompositionContainer.of(
            intercepted ? TypeCatalog.of(Echo.class, Passing.class) : TypeCatalog.of(Echo.class));
    Mixer mixer = intercepted ? container.get(Mixer.class) : container.live(Mixer.class).proxy();
    IOException undeclared = new IOException("undeclared");

    assertThat(mixer)
        .isNotInstanceOf(Echo.class)
        .isEqualTo(mixer)
        .isNotEqualTo(new Echo())
        .asString()
        .doesNotContain("@");
    assertThat(
            mixer.all(
                true, (byte) -1, 'c', (short) -2, 3, 1L << 40, 0.5f, 0.25, new int[] {7}, "x", "y"))
        .isEqualTo("[true, -1, c, -2, 3, 1099511627776, 0.5, 0.25, 7, y]");
    assertThat(
            List.of(
                mixer.wide(Long.MIN_VALUE),
                mixer.real(-0.5),
                mixer.single(2f),
                mixer.letter('z'),
                mixer.kind()))
        .isEqualTo(List.of(Long.MIN_VALUE, -0.5, 2f, 'z', "own"));
    assertThatThrownBy(() -> mixer.fail(undeclared)).isSameAs(undeclared);
  }

  @Test
  void aContractOfTheJdkPassesAnUndeclaredExceptionAndTheCallEnds() throws Exception {
    put(
        "p.jar",
        Jars.of(
            """
        @Export(Runnable.class) class Job implements Runnable {
          public void run() { Job.<RuntimeException>raise(new java.io.IOException(Thread.currentThread().getContextClassLoader().toString())); }
          static <T extends Throwable> void raise(Throwable thrown) throws T { throw (T) thrown; }
        }
        """));
    start();
    Runnable job = container.live(Runnable.class).proxy();
    ClassLoader before = Thread.currentThread().getContextClassLoader();

    assertThatThrownBy(job::run).isInstanceOf(IOException.class).hasMessageContaining("p.jar");
    assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(before);
    remove("p.jar");
    assertThat(catalog.awaitUnloading(PATIENCE)).isEmpty();
  }

  @Test
  void aContractThatOnlyTheJdksProxyCanImplementGetsThat() throws Exception {
    PluginJar api =
        PluginJar.ofSource(
            "package api; interface Hidden extends java.util.function.Supplier<String> {}",
            "package api; public class Impl implements Hidden { public String get() { return \"hidden\"; } }");
    // This loader does not see Mortise, and no other may implement the contract.
    try (URLClassLoader host =
        new URLClassLoader(
            new URL[] {api.writeTo(temp.resolve("api.jar")).toUri().toURL()}, null)) {
      Object proxy =
          proxyOf(
              host.loadClass("api.Hidden"),
              host.loadClass("api.Impl").getConstructor().newInstance());

      assertThat(Proxy.isProxyClass(proxy.getClass())).isTrue();
      assertThat(((Supplier<?>) proxy).get()).isEqualTo("hidden");
    }
  }

  private <T> T proxyOf(Class<T> contract, Object value) {
    container = CompositionContainer.of();
    container.compose(
        new dev.mortise.container.CompositionBatch()
            .addValue(dev.mortise.Contract.of(contract), contract.cast(value)));
    return container.live(contract).proxy();
  }
}
