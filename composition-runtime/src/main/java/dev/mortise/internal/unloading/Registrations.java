package dev.mortise.internal.unloading;

import dev.mortise.internal.classloading.JdkUse;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.SlowTasks;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.internal.concurrent.Task;
import dev.mortise.internal.concurrent.Threads;
import dev.mortise.internal.concurrent.Worker;
import dev.mortise.report.Origin;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes back what a plug-in has registered with the JDK. That runs its code, such as a JDBC
 * driver's, so it has a thread of its own, which is left to it if it hangs.
 */
final class Registrations implements Subject {
  private final PluginClassLoader loader;
  private final JdkUse used;
  private final Subject catalog;
  private final Claim done = new Claim(Worker.STARTING);

  Registrations(PluginClassLoader loader, JdkUse used, Subject catalog) {
    this.loader = loader;
    this.used = used;
    this.catalog = catalog;
  }

  /** Returns when they are taken back, or when that has been reported as taking long. */
  void release() {
    try {
      Threads.start("mortise-unloader", this::releaseOnThisThread);
    } catch (OutOfMemoryError noThread) {
      JdkCaches.failed(loader, noThread);
      return;
    }
    done.awaitDespiteEarlierInterrupt(null, Claim.Cost.NONE, Claim.FOREVER);
  }

  private void releaseOnThisThread() {
    done.adopt();
    Task task =
        new Task(Worker.current(), this, "Unloading it") {
          @Override
          protected void check(@Nullable Task slowest) {
            if (isOverdue()) {
              try {
                SlowTasks.report(this, "over 10 s, and is no longer waited for");
              } finally {
                done.release();
              }
            }
          }
        };
    try {
      task.begin();
      deregister();
    } finally {
      task.end();
      done.release();
    }
  }

  private void deregister() {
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
