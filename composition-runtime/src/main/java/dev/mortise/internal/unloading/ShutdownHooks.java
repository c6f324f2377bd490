package dev.mortise.internal.unloading;

import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.logging.Log;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Removes the shutdown hooks of a plug-in that has left. It needs {@code java.lang} opened. */
final class ShutdownHooks {
  private ShutdownHooks() {}

  /** A hook is not run, as it may undo what the plug-in's next version relies on. */
  static void release(PluginClassLoader loader) throws ReflectiveOperationException {
    Class<?> registry = Class.forName("java.lang.ApplicationShutdownHooks");
    List<Object> hooks = new ArrayList<>();
    synchronized (registry) {
      // There is no map once the JVM is shutting down.
      if (PrivateFields.get(null, registry, "hooks") instanceof Map<?, ?> registered) {
        hooks.addAll(registered.keySet());
      }
    }
    for (Object each : hooks) {
      Thread hook = (Thread) each;
      Object task = taskOf(hook);
      if (PrivateFields.isDefinedBy(hook, loader)
          || (task != null && PrivateFields.isDefinedBy(task, loader))) {
        // Another thread may just have removed it.
        if (Runtime.getRuntime().removeShutdownHook(hook)) {
          reportRemoval(hook, loader);
        }
      } else if (hook.getContextClassLoader() == loader) {
        hook.setContextClassLoader(loader.host.loader);
      }
    }
  }

  private static void reportRemoval(Thread hook, PluginClassLoader loader) {
    Log.problem(
        Problem.builder(
                ProblemCode.LOADER_RETAINED,
                loader.origin().location(),
                "Its shutdown hook "
                    + hook.getName()
                    + " would have kept it loaded, so it was removed and will not run. Do that work in a part's close().")
            .origin(loader.origin())
            .build());
  }

  private static @Nullable Object taskOf(Thread thread) throws ReflectiveOperationException {
    try {
      return PrivateFields.get(thread, Thread.class, "target");
    } catch (NoSuchFieldException sinceJava19) {
      Object holder = PrivateFields.get(thread, Thread.class, "holder");
      return holder == null ? null : PrivateFields.get(holder, holder.getClass(), "task");
    }
  }
}
