package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A thread of the JDK that took a plug-in's context loader loses it when the plug-in leaves. */
class JdkThreadsTest extends HostFixture {
  private volatile boolean over;

  /** Mortise tells such a thread by its name. */
  private final Thread reaper =
      new Thread(
          () -> {
            while (!over) {
              LockSupport.park();
            }
          },
          "process reaper");

  @BeforeEach
  void lendItThePluginsLoader() {
    put("p.jar", Jars.saying("one"));
    start();
    reaper.setContextClassLoader(container.get(Greeter.class).getClass().getClassLoader());
    reaper.start();
  }

  @AfterEach
  void endIt() {
    over = true;
    LockSupport.unpark(reaper);
  }

  @Test
  void thoughNobodyWaitsForTheUnloading() {
    deploy("p.jar", Jars.saying("two"));

    eventually(
        () -> assertThat(reaper.getContextClassLoader()).isSameAs(getClass().getClassLoader()));
  }

  @Test
  void byTheTimeTheCatalogIsClosed() {
    container.close();
    catalog.close();

    assertThat(reaper.getContextClassLoader()).isSameAs(getClass().getClassLoader());
  }

  @Test
  void andNoReportBlamesItMeanwhile() {
    deploy("p.jar", Jars.saying("two"));

    assertThat(catalog.problems()).isEmpty();
  }
}
