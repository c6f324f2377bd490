package dev.mortise.internal.unloading;

import dev.mortise.internal.classloading.JdkUse;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.report.Origin;
import java.io.IOException;
import java.util.List;

/**
 * Takes back what a plug-in has registered with the JDK, which runs its code, such as a driver's.
 */
final class Registrations extends UnloadingJob implements Subject {
  private final PluginClassLoader loader;
  private final JdkUse used;
  private final Subject catalog;

  Registrations(PluginClassLoader loader, JdkUse used, Subject catalog) {
    super("Unloading it");
    this.loader = loader;
    this.used = used;
    this.catalog = catalog;
  }

  /** Waits for long enough that a hang is logged, even if the JVM ends right afterwards. */
  void takeBack() {
    start().await(patienceNanos() + MOMENT_NANOS);
  }

  @Override
  Subject subject() {
    return this;
  }

  @Override
  void work() {
    try {
      if (used.jdbc) {
        used.addNoDrivers();
        JdkCaches.run(loader.defineHelper(JdkCaches.helperName("DriverRelease")));
      }
      if (used.beans && JdkCaches.hasDesktop()) {
        new BeanCaches(List.copyOf(loader.defined)).releaseInOtherGroups();
      }
      if (used.imageIo && JdkCaches.hasDesktop()) {
        ImageFormats.release(loader);
      }
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      JdkCaches.failed(loader, e);
    }
  }

  @Override
  public String name() {
    return loader.origin().location();
  }

  @Override
  public Origin origin() {
    return loader.origin();
  }

  @Override
  public Subject reportedIn() {
    return catalog;
  }
}
