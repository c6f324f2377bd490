package dev.mortise.internal.heap;

import java.util.ArrayList;
import java.util.List;

/** Spells a chain out by classes and fields. The only values in it are the names of threads. */
final class ChainText {
  private static final int MOST_STEPS = 40;

  private final Heap heap;
  private final Hprof dump;

  ChainText(Heap heap) {
    this.heap = heap;
    dump = heap.dump;
  }

  List<String> stepsOf(ChainSearch.Chain chain) {
    List<String> steps = new ArrayList<>();
    add(chain.root().holder().get(), steps);
    List<Long> objects = chain.objects();
    int last = objects.size() - 1;
    for (int i = 0; i < last; i++) {
      if (i == MOST_STEPS && last > 2 * MOST_STEPS) {
        steps.add("(" + (last - 2 * MOST_STEPS) + " more)");
      }
      if (i < MOST_STEPS || i >= last - MOST_STEPS) {
        addStep(objects.get(i), dump.idAt(objects.get(i + 1)), steps);
      }
    }
    steps.add("its loader");
    return steps;
  }

  private static void add(String step, List<String> steps) {
    if (!step.isEmpty() && (steps.isEmpty() || !steps.get(steps.size() - 1).equals(step))) {
      steps.add(step);
    }
  }

  private void addStep(long object, long next, List<String> steps) {
    if (dump.kindOf(object) == Hprof.CLASS) {
      String name = heap.nameOfClass(dump.idAt(object));
      String field = fieldTo(next, new HeapClass(dump, object).statics, 0);
      add(
          field.isEmpty()
              ? "the class " + name
              : field.startsWith("<")
                  ? "a constant of " + name
                  : "the static field " + name + "." + field,
          steps);
    } else if (dump.kindOf(object) == Hprof.INSTANCE) {
      String name = heap.nameOfClass(dump.classOf(object));
      String field = fieldTo(next, heap.fieldsOf(dump.classOf(object)), dump.fieldsOf(object));
      if (heap.isInstanceOf(object, "java.lang.Thread")) {
        add(Roots.threadNamed(heap, object), steps);
      }
      // With no such field, the next step is the object's class, or a run of links was shortened.
      add(field.isEmpty() ? "" : name + "." + field, steps);
      add(next == dump.classOf(object) ? "an instance of " + name : "", steps);
    } else if (steps.isEmpty() || next == dump.classOf(object)) {
      add("an array " + heap.nameOfClass(dump.classOf(object)), steps);
    }
  }

  private String fieldTo(long id, List<HeapClass.Field> fields, long start) {
    return fields.stream()
        .filter(field -> field.type() == Hprof.REFERENCE && dump.idAt(start + field.offset()) == id)
        .map(field -> heap.text(field.nameId()))
        .findFirst()
        .orElse("");
  }
}
