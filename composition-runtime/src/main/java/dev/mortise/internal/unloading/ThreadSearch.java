package dev.mortise.internal.unloading;

import dev.mortise.internal.classloading.Host;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Poller;
import dev.mortise.internal.concurrent.Subject;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes the loaders of plug-ins that have left off the JVM's threads. That is mostly left to the
 * watchdog's next look, as starting a thread and waiting for it would be a sixth of a small swap.
 */
final class ThreadSearch extends Poller.Check {
  private final Subject catalog;

  // Guarded by this.
  private final List<WeakReference<PluginClassLoader>> putOff = new ArrayList<>();
  private @Nullable Job latest;

  ThreadSearch(Subject catalog) {
    this.catalog = catalog;
  }

  /** Searches for some loaders, and waits a moment for that. */
  void now(List<WeakReference<PluginClassLoader>> loaders, boolean withHooks) {
    new Job(loaders, withHooks).start().await(Claim.MOMENT_NANOS);
  }

  void later(WeakReference<PluginClassLoader> loader) {
    synchronized (this) {
      putOff.add(loader);
    }
    Poller.WATCHDOG.add(this);
  }

  /** Starts what has been put off, and waits a moment for it. */
  void finish() {
    Job job = startPutOff();
    if (job != null) {
      job.await(Claim.MOMENT_NANOS);
    }
  }

  /** Returns whether a loader has been put off, and its search has not ended. */
  synchronized boolean isPending(WeakReference<PluginClassLoader> loader) {
    return putOff.contains(loader)
        || (latest != null && !latest.isReleased() && latest.loaders.contains(loader));
  }

  @Override
  protected boolean check(long now) {
    startPutOff();
    return false;
  }

  private synchronized @Nullable Job startPutOff() {
    if (!putOff.isEmpty()) {
      latest = new Job(new ArrayList<>(putOff), false);
      putOff.clear();
      latest.start();
    }
    return latest;
  }

  private final class Job extends UnloadingJob {
    private final List<WeakReference<PluginClassLoader>> loaders;
    private final boolean withHooks;

    Job(List<WeakReference<PluginClassLoader>> loaders, boolean withHooks) {
      super("Taking plug-ins off the JVM's threads");
      this.loaders = loaders;
      this.withHooks = withHooks;
    }

    @Override
    Subject subject() {
      return catalog;
    }

    @Override
    void work() {
      for (WeakReference<PluginClassLoader> each : loaders) {
        PluginClassLoader loader = each.get();
        if (loader != null) {
          searchFor(loader);
        }
      }
    }

    private void searchFor(PluginClassLoader loader) {
      try {
        JdkThreads.release(loader);
        if (Host.opensJavaLang()) {
          new ThreadLocals(loader).release();
          if (withHooks) {
            ShutdownHooks.release(loader);
          }
        }
      } catch (ReflectiveOperationException | RuntimeException e) {
        JdkCaches.failed(loader, e);
      }
    }
  }
}
