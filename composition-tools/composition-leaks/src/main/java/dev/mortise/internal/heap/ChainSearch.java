package dev.mortise.internal.heap;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A breadth-first search from the roots. Its state is in the table of objects: the first number of
 * a slot says where the object was reached from, and the second links the queue.
 */
final class ChainSearch {
  /** The offsets of an instance's strong references, and that of its soft one or -1. */
  private record Layout(int classSlot, List<Long> strong, long soft) {}

  /** The objects from a root to a target. */
  record Chain(Roots.Root root, List<Long> objects, Retention.Hold hold) {}

  private final Heap heap;
  private final Hprof dump;
  private final IdTable table;
  private final DoubleConsumer progress;
  private final List<Roots.Root> roots = new ArrayList<>();
  private final Map<Long, Layout> layouts = new HashMap<>();
  private final Set<Integer> unreached = new HashSet<>();
  private final Map<Long, Retention.Hold> holds = new HashMap<>();
  private int head = IdTable.NONE;
  private int tail = IdTable.NONE;

  /** The soft references that were met but not followed, linked like the queue. */
  private int softReferences = IdTable.NONE;

  private long visited;

  ChainSearch(Heap heap, Collection<Long> targets, DoubleConsumer progress) {
    this.heap = heap;
    this.progress = progress;
    dump = heap.dump;
    table = heap.objects;
    targets.forEach(target -> unreached.add(table.find(dump.idAt(target))));
  }

  /** Follows strong references from some roots; what is first reached now is held in some way. */
  void searchFrom(List<Roots.Root> more, Retention.Hold hold) {
    for (Roots.Root root : more) {
      roots.add(root);
      reach(table.find(root.id()), -roots.size());
    }
    drain(hold);
  }

  void searchSoftly() {
    while (softReferences != IdTable.NONE && !unreached.isEmpty()) {
      for (int slot = softReferences; slot != IdTable.NONE; slot = table.second(slot)) {
        long reference = table.offsetIn(slot);
        follow(dump.fieldsOf(reference) + layoutOf(dump.classOf(reference)).soft, slot);
      }
      softReferences = IdTable.NONE;
      drain(Retention.Hold.SOFT);
    }
  }

  private void drain(Retention.Hold hold) {
    while (head != IdTable.NONE && !unreached.isEmpty()) {
      int slot = head;
      head = table.second(slot);
      visit(slot);
      if (++visited % (1 << 16) == 0 || head == IdTable.NONE) {
        progress.accept((double) visited / heap.objectCount());
        noteReached(hold);
      }
    }
  }

  private void noteReached(Retention.Hold hold) {
    for (int target : List.copyOf(unreached)) {
      if (table.first(target) != 0) {
        unreached.remove(target);
        holds.put(table.offsetIn(target), hold);
      }
    }
  }

  private void visit(int slot) {
    long object = table.offsetIn(slot);
    switch (dump.kindOf(object)) {
      case Hprof.INSTANCE -> {
        Layout layout = layoutOf(dump.classOf(object));
        reach(layout.classSlot, slot + 1);
        for (int i = 0; i < layout.strong.size(); i++) {
          follow(dump.fieldsOf(object) + layout.strong.get(i), slot);
        }
        if (layout.soft >= 0) {
          table.setSecond(slot, softReferences);
          softReferences = slot;
        }
      }
      case Hprof.OBJECT_ARRAY -> {
        reach(layoutOf(dump.classOf(object)).classSlot, slot + 1);
        for (long i = 0; i < dump.lengthOf(object); i++) {
          follow(dump.elementsOf(object) + i * dump.idSize, slot);
        }
      }
      case Hprof.CLASS -> {
        // Its superclass, loader, signers and protection domain.
        for (long i = 1; i <= 4; i++) {
          follow(object + 4 + i * dump.idSize, slot);
        }
        for (HeapClass.Field field : new HeapClass(dump, object).statics) {
          if (field.type() == Hprof.REFERENCE) {
            follow(field.offset(), slot);
          }
        }
      }
      default -> {}
    }
  }

  private void follow(long place, int from) {
    reach(table.find(dump.idAt(place)), from + 1);
  }

  /**
   * Queues an object once; {@code origin} is its holder's slot plus one, or minus its root's
   * number.
   */
  private void reach(int slot, int origin) {
    if (slot != IdTable.NONE && table.first(slot) == 0) {
      table.setFirst(slot, origin);
      table.setSecond(slot, IdTable.NONE);
      if (head == IdTable.NONE) {
        head = slot;
      } else {
        table.setSecond(tail, slot);
      }
      tail = slot;
    }
  }

  private Layout layoutOf(long classId) {
    Layout layout = layouts.get(classId);
    if (layout == null) {
      List<HeapClass> hierarchy = heap.hierarchyOf(classId);
      List<String> names = hierarchy.stream().map(each -> heap.nameOfClass(each.id)).toList();
      int reference = names.indexOf("java.lang.ref.Reference");
      long ofReference =
          reference < 0
              ? Long.MAX_VALUE
              : hierarchy.subList(0, reference).stream().mapToLong(each -> each.fieldBytes).sum();
      List<Long> strong = new ArrayList<>();
      long soft = -1;
      for (HeapClass.Field field : heap.fieldsOf(classId)) {
        String name = field.offset() >= ofReference ? heap.text(field.nameId()) : "";
        if (name.equals("referent")) {
          soft = names.contains("java.lang.ref.SoftReference") ? field.offset() : -1;
        } else if (field.type() == Hprof.REFERENCE && !name.equals("discovered")) {
          strong.add(field.offset());
        }
      }
      layout = new Layout(table.find(classId), strong, soft);
      layouts.put(classId, layout);
    }
    return layout;
  }

  /** Returns the chain to a target, or null if none was found. */
  @Nullable Chain chainTo(long target) {
    Retention.Hold hold = holds.get(target);
    if (hold == null) {
      return null;
    }
    List<Long> objects = new ArrayList<>();
    int origin = table.find(dump.idAt(target)) + 1;
    while (origin > 0) {
      long object = table.offsetIn(origin - 1);
      // A linked list may be millions long, and one of its links stands for all.
      int last = objects.size() - 1;
      if (last > 1
          && isSameKind(object, objects.get(last))
          && isSameKind(object, objects.get(last - 1))) {
        objects.remove(last);
      }
      objects.add(object);
      origin = table.first(origin - 1);
    }
    Collections.reverse(objects);
    return new Chain(roots.get(-origin - 1), objects, hold);
  }

  private boolean isSameKind(long first, long second) {
    return dump.kindOf(first) == Hprof.INSTANCE
        && dump.kindOf(second) == Hprof.INSTANCE
        && dump.classOf(first) == dump.classOf(second);
  }
}
