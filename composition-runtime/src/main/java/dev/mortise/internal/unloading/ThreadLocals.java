package dev.mortise.internal.unloading;

import dev.mortise.internal.classloading.JdkUse;
import dev.mortise.internal.classloading.PluginClassLoader;
import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Clears the thread-locals of a plug-in that has left. It needs {@code java.lang} opened. An entry
 * is only marked as stale, as the collector would mark it, so its thread's table is never
 * rearranged.
 */
final class ThreadLocals {
  /** Thread-locals are numbered in steps of this size, so its inverse gives their order. */
  private static final int HASH_STEP_INVERSE =
      BigInteger.valueOf(0x61c88647).modInverse(BigInteger.ONE.shiftLeft(Integer.SIZE)).intValue();

  private final PluginClassLoader loader;

  ThreadLocals(PluginClassLoader loader) {
    this.loader = loader;
  }

  void release() throws ReflectiveOperationException {
    for (Thread thread : JdkThreads.all()) {
      List<Reference<?>> own = new ArrayList<>();
      collect(PrivateFields.get(thread, Thread.class, "threadLocals"), own);
      collect(PrivateFields.get(thread, Thread.class, "inheritableThreadLocals"), own);
      // A call that outlasted the drain limit still needs its values.
      if (!own.isEmpty() && !PluginThreads.runs(thread.getStackTrace(), loader)) {
        for (Reference<?> entry : own) {
          entry.clear();
          PrivateFields.of(entry.getClass(), "value").set(entry, null);
        }
      }
    }
  }

  private void collect(@Nullable Object map, List<Reference<?>> own)
      throws ReflectiveOperationException {
    if (map != null && PrivateFields.get(map, map.getClass(), "table") instanceof Object[] table) {
      for (Object slot : table) {
        if (slot instanceof Reference<?> entry
            && isOwn(entry.get(), PrivateFields.get(entry, entry.getClass(), "value"))) {
          own.add(entry);
        }
      }
    }
  }

  /** The host's own thread-locals are left alone, whatever they hold. */
  private boolean isOwn(@Nullable Object key, @Nullable Object value)
      throws ReflectiveOperationException {
    Object held =
        value != null && value.getClass() == SoftReference.class
            ? ((Reference<?>) value).get()
            : value;
    if (key == null) {
      return isOfPlugin(held);
    }
    if (key.getClass().getName().equals("java.lang.ThreadLocal$SuppliedThreadLocal")) {
      Object supplier = PrivateFields.get(key, key.getClass(), "supplier");
      return isOfPlugin(supplier);
    }
    JdkUse used = loader.jdk;
    ThreadLocal<Object> first = used == null ? null : used.firstThreadLocal;
    return key.getClass().getClassLoader() == null
        ? first != null && isOfPlugin(held) && (hashOf(key) - hashOf(first)) * HASH_STEP_INVERSE > 0
        : isOfPlugin(key);
  }

  private static int hashOf(Object threadLocal) throws ReflectiveOperationException {
    return PrivateFields.of(ThreadLocal.class, "threadLocalHashCode").getInt(threadLocal);
  }

  private boolean isOfPlugin(@Nullable Object object) {
    return object != null && PrivateFields.isDefinedBy(object, loader);
  }
}
