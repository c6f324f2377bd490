package dev.mortise.internal.heap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * What keeps objects alive without being one: threads, their frames, native code and lasting
 * classes.
 */
final class Roots {
  /**
   * An object, and what to say of its holder, which is worked out only for a chain that is shown.
   */
  record Root(long id, Supplier<String> holder) {}

  final List<Root> all = new ArrayList<>();

  private final Heap heap;
  private final Hprof dump;
  private final Map<Integer, Long> threads = new HashMap<>();

  /**
   * Lists the roots. Of two chains of one length, that from the earlier root is found.
   *
   * @param hostLoaders the ids of the loaders whose classes outlast any plug-in
   */
  Roots(Heap heap, Set<Long> hostLoaders) {
    this.heap = heap;
    dump = heap.dump;
    for (long root : heap.roots) {
      if (dump.kindOf(root) == Hprof.THREAD) {
        threads.put(dump.bytes.intAt(root + dump.idSize), dump.idAt(root));
      }
    }

    for (HeapClass each : heap.classes.values()) {
      if (each.loader == 0 || hostLoaders.contains(each.loader)) {
        all.add(new Root(each.id, () -> ""));
      }
    }
    threads.keySet().forEach(this::addRunningClasses);
    threads.values().forEach(id -> all.add(new Root(id, () -> "")));
    for (long root : heap.roots) {
      all.add(new Root(dump.idAt(root), () -> holderOf(root)));
    }
  }

  /** A static method keeps its class with no variable to show for it. */
  private void addRunningClasses(int thread) {
    for (long frame : framesOf(thread)) {
      all.add(
          new Root(
              classOf(frame), () -> threadNumbered(thread) + ", which runs " + methodOf(frame)));
    }
  }

  private List<Long> framesOf(int thread) {
    Long stack = heap.stacks.get(thread);
    long count =
        stack == null
            ? 0
            : Math.min(dump.bytes.countAt(stack + 8), dump.bytes.countAt(stack - 4) / dump.idSize);
    List<Long> frames = new ArrayList<>();
    for (long i = 0; stack != null && i < count; i++) {
      Long frame = heap.frames.get(dump.idAt(stack + 12 + i * dump.idSize));
      if (frame != null) {
        frames.add(frame);
      }
    }
    return frames;
  }

  private long classOf(long frame) {
    return heap.classesBySerial.getOrDefault(dump.bytes.intAt(frame + 4L * dump.idSize), 0L);
  }

  private String methodOf(long frame) {
    return heap.nameOfClass(classOf(frame)) + "." + heap.text(dump.idAt(frame + dump.idSize));
  }

  private String holderOf(long root) {
    int kind = dump.kindOf(root);
    long object = heap.find(dump.idAt(root));
    // The classes of primitive types are dumped as plain objects.
    if (object != 0 && heap.isInstanceOf(object, "java.lang.Class")) {
      return "the class of a primitive type";
    }
    if (kind != Hprof.LOCAL_VARIABLE && kind != Hprof.JNI_LOCAL) {
      return kind == Hprof.JNI_GLOBAL ? "a global reference of native code" : "the JVM";
    }
    int thread = dump.bytes.intAt(root + dump.idSize);
    int depth = dump.bytes.intAt(root + dump.idSize + 4);
    List<Long> frames = framesOf(thread);
    return "a local variable of "
        + threadNumbered(thread)
        + (depth >= 0 && depth < frames.size() ? " in " + methodOf(frames.get(depth)) : "");
  }

  private String threadNumbered(int number) {
    return threadNamed(heap, heap.find(threads.getOrDefault(number, 0L)));
  }

  static String threadNamed(Heap heap, long thread) {
    boolean virtual = thread != 0 && heap.isInstanceOf(thread, "java.lang.VirtualThread");
    return (virtual ? "the virtual thread \"" : "the thread \"")
        + heap.string(heap.follow(thread, "name"))
        + "\"";
  }
}
