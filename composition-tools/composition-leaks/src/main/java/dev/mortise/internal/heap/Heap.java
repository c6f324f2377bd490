package dev.mortise.internal.heap;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;

/**
 * The objects of a dump, by id. An object is passed around as the offset of its record; 0 is null.
 */
final class Heap {
  private static final int DEEPEST_HIERARCHY = 1_000;

  final Hprof dump;
  final IdTable objects;
  final Map<Long, HeapClass> classes = new HashMap<>();

  /** The records of the roots, which name an object and say what holds it. */
  final List<Long> roots = new ArrayList<>();

  /** The records of stacks by their thread's number, and of frames by id. */
  final Map<Integer, Long> stacks = new HashMap<>();

  final Map<Long, Long> frames = new HashMap<>();
  final Map<Integer, Long> classesBySerial = new HashMap<>();

  private final IdTable texts;
  private final Map<Long, Long> classNames = new HashMap<>();
  private final IdTable.Census objectCensus;
  private final IdTable.Census textCensus;

  /** Reads the dump twice: to count, and then to index. */
  Heap(Path file, TemporaryFolder folder, DoubleConsumer progress) throws IOException {
    dump = new Hprof(file);
    objectCensus = new IdTable.Census(dump, dump.bytes.length / 256);
    textCensus = new IdTable.Census(dump, 1 << 18);
    dump.visit(new Counter(), done -> progress.accept(done / 5));
    objects = new IdTable(objectCensus, folder.newFile("objects"));
    texts = new IdTable(textCensus, folder.newFile("texts"));
    dump.visit(new Indexer(), done -> progress.accept((1 + 4 * done) / 5));
  }

  private final class Counter implements Hprof.Visitor {
    @Override
    public void record(int tag, long offset) {
      switch (tag) {
        case Hprof.TEXT -> textCensus.count(offset);
        case Hprof.FRAME -> frames.put(dump.idAt(offset), offset);
        case Hprof.STACK -> stacks.put(dump.bytes.intAt(offset + 4), offset);
        case Hprof.CLASS_NAME -> {
          classesBySerial.put(dump.bytes.intAt(offset), dump.idAt(offset + 4));
          classNames.put(dump.idAt(offset + 4), dump.idAt(offset + 8 + dump.idSize));
        }
        default -> {}
      }
    }

    @Override
    public void heapRecord(int tag, long offset) {
      if (tag == Hprof.CLASS) {
        classes.put(dump.idAt(offset), new HeapClass(dump, offset));
      }
      if (isObject(tag)) {
        objectCensus.count(offset);
      } else {
        roots.add(offset);
      }
    }
  }

  private final class Indexer implements Hprof.Visitor {
    @Override
    public void record(int tag, long offset) {
      if (tag == Hprof.TEXT) {
        texts.add(offset);
      }
    }

    @Override
    public void heapRecord(int tag, long offset) {
      if (isObject(tag)) {
        objects.add(offset);
      }
    }
  }

  private static boolean isObject(int tag) {
    return tag >= Hprof.CLASS && tag <= Hprof.PRIMITIVE_ARRAY;
  }

  long objectCount() {
    return objectCensus.total();
  }

  /** Returns the instances of some classes, by the class's name. This reads the dump once more. */
  Map<String, List<Long>> instancesOf(Predicate<String> className) throws IOException {
    Map<Long, String> wanted = new HashMap<>();
    classes.keySet().stream()
        .filter(id -> className.test(nameOfClass(id)))
        .forEach(id -> wanted.put(id, nameOfClass(id)));
    long[] ids = wanted.keySet().stream().mapToLong(Long::longValue).sorted().toArray();
    Map<String, List<Long>> found = new HashMap<>();
    dump.visit(
        new Hprof.Visitor() {
          @Override
          public void record(int tag, long offset) {}

          @Override
          public void heapRecord(int tag, long offset) {
            if (tag == Hprof.INSTANCE && Arrays.binarySearch(ids, dump.classOf(offset)) >= 0) {
              found
                  .computeIfAbsent(nameOfClass(dump.classOf(offset)), unused -> new ArrayList<>())
                  .add(offset);
            }
          }
        },
        done -> {});
    return found;
  }

  long find(long id) {
    int slot = objects.find(id);
    return slot == IdTable.NONE ? 0 : objects.offsetIn(slot);
  }

  String text(long id) {
    int slot = texts.find(id);
    return slot == IdTable.NONE ? "?" : dump.textOf(texts.offsetIn(slot));
  }

  String nameOfClass(long id) {
    String name = text(classNames.getOrDefault(id, 0L)).replace('/', '.');
    int dimensions = name.lastIndexOf('[') + 1;
    return dimensions > 0 && name.endsWith(";") && name.length() > dimensions + 1
        ? name.substring(dimensions + 1, name.length() - 1) + "[]".repeat(dimensions)
        : name.replaceFirst("[.+]0x[0-9a-f]+$", "");
  }

  /** Returns a class and its superclasses. */
  List<HeapClass> hierarchyOf(long classId) {
    List<HeapClass> hierarchy = new ArrayList<>();
    for (HeapClass each = classes.get(classId);
        each != null && hierarchy.size() < DEEPEST_HIERARCHY;
        each = classes.get(each.superclass)) {
      hierarchy.add(each);
    }
    return hierarchy;
  }

  boolean isInstanceOf(long object, String className) {
    return dump.kindOf(object) == Hprof.INSTANCE
        && hierarchyOf(dump.classOf(object)).stream()
            .anyMatch(each -> nameOfClass(each.id).equals(className));
  }

  /** Returns the fields of a class's instances, inherited ones last, with their places in one. */
  List<HeapClass.Field> fieldsOf(long classId) {
    List<HeapClass.Field> fields = new ArrayList<>();
    long start = 0;
    for (HeapClass each : hierarchyOf(classId)) {
      for (HeapClass.Field field : each.fields) {
        fields.add(new HeapClass.Field(field.nameId(), field.type(), start + field.offset()));
      }
      start += each.fieldBytes;
    }
    return fields;
  }

  /** Returns where the value of an instance's field is; of two with one name, the topmost's. */
  long placeOf(long instance, String name) {
    long place = 0;
    if (instance != 0 && dump.kindOf(instance) == Hprof.INSTANCE) {
      for (HeapClass.Field field : fieldsOf(dump.classOf(instance))) {
        place =
            text(field.nameId()).equals(name) ? dump.fieldsOf(instance) + field.offset() : place;
      }
    }
    return place;
  }

  /** Follows fields from an object. */
  long follow(long object, String... names) {
    long current = object;
    for (String name : names) {
      long place = placeOf(current, name);
      current = place == 0 ? 0 : find(dump.idAt(place));
    }
    return current;
  }

  /**
   * Returns the text of a string. Only names of threads and of plug-ins may be told to the user.
   */
  String string(long string) {
    long value = follow(string, "value");
    long coder = placeOf(string, "coder");
    if (value == 0 || coder == 0 || dump.kindOf(value) != Hprof.PRIMITIVE_ARRAY) {
      return "?";
    }
    return new String(
        dump.bytes.bytesAt(dump.primitivesOf(value), (int) Math.min(dump.lengthOf(value), 400)),
        dump.bytes.byteAt(coder) == 0 ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_16LE);
  }
}
