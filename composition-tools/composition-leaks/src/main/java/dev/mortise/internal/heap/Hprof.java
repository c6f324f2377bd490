package dev.mortise.internal.heap;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.DoubleConsumer;

/** The layout of a heap dump: its records, and those within the records that hold the heap. */
final class Hprof {
  static final int TEXT = 0x01;
  static final int CLASS_NAME = 0x02;
  static final int FRAME = 0x04;
  static final int STACK = 0x05;
  private static final int WHOLE_HEAP = 0x0c;
  private static final int HEAP_SEGMENT = 0x1c;
  private static final int HEAP_END = 0x2c;

  static final int JNI_GLOBAL = 0x01;
  static final int JNI_LOCAL = 0x02;
  static final int LOCAL_VARIABLE = 0x03;
  static final int SYSTEM_CLASS = 0x05;
  static final int THREAD = 0x08;
  static final int CLASS = 0x20;
  static final int INSTANCE = 0x21;
  static final int OBJECT_ARRAY = 0x22;
  static final int PRIMITIVE_ARRAY = 0x23;

  /** The type of a field that refers to an object. */
  static final int REFERENCE = 2;

  private static final String SIGNATURE = "JAVA PROFILE 1.0.";
  private static final int HEADER = SIGNATURE.length() + 2 + Integer.BYTES + Long.BYTES;
  private static final int RECORD_HEADER = 9;

  /** Hears of each record. An offset is that of the record's first field. */
  interface Visitor {
    void record(int tag, long offset) throws IOException;

    void heapRecord(int tag, long offset) throws IOException;
  }

  final MappedFile bytes;
  final int idSize;

  Hprof(Path file) throws IOException {
    bytes = MappedFile.read(file);
    String start =
        new String(
            bytes.bytesAt(0, (int) Math.min(bytes.length, SIGNATURE.length())),
            StandardCharsets.ISO_8859_1);
    if (bytes.length == 0) {
      throw new UnreadableDump("It is empty.");
    }
    if (!SIGNATURE.startsWith(start)) {
      throw new UnreadableDump(
          start.startsWith("\u001f\u008b")
              ? "It is compressed; unpack it with gunzip first."
              : "It is no heap dump in the HPROF format.");
    }
    if (bytes.length < HEADER) {
      throw truncated();
    }
    idSize = bytes.intAt(SIGNATURE.length() + 2);
    if (idSize != Integer.BYTES && idSize != Long.BYTES) {
      throw damaged(SIGNATURE.length());
    }
    checkWhole();
  }

  /** Finds a truncation from the records' lengths alone, before any time is spent. */
  private void checkWhole() throws UnreadableDump {
    boolean ended = false;
    long at = HEADER;
    while (at + RECORD_HEADER <= bytes.length) {
      int tag = bytes.byteAt(at);
      ended = tag == HEAP_END || tag == WHOLE_HEAP || (ended && tag != HEAP_SEGMENT);
      at += RECORD_HEADER + bytes.countAt(at + 5);
    }
    if (at != bytes.length || !ended) {
      throw truncated();
    }
  }

  private UnreadableDump truncated() {
    return new UnreadableDump(
        "It is truncated or damaged: its records do not end where it does, after "
            + bytes.length
            + " bytes. The disk may have been full, or the copy cut short.");
  }

  static UnreadableDump damaged(long offset) {
    return new UnreadableDump("It is damaged near byte " + offset + ".");
  }

  void visit(Visitor visitor, DoubleConsumer progress) throws IOException {
    long at = HEADER;
    long told = 0;
    try {
      while (at < bytes.length) {
        int tag = bytes.byteAt(at);
        long end = at + RECORD_HEADER + bytes.countAt(at + 5);
        at += RECORD_HEADER;
        if (tag != WHOLE_HEAP && tag != HEAP_SEGMENT) {
          visitor.record(tag, at);
          at = end;
        }
        while (at < end) {
          int inner = bytes.byteAt(at);
          long next = endOf(inner, at + 1);
          if (next > end) {
            throw damaged(at);
          }
          visitor.heapRecord(inner, at + 1);
          at = next;
          if (at - told > 1 << 22) {
            told = at;
            progress.accept((double) at / bytes.length);
          }
        }
      }
    } catch (IndexOutOfBoundsException | IllegalArgumentException malformed) {
      throw damaged(at);
    }
  }

  private long endOf(int tag, long at) {
    long afterId = at + idSize;
    return switch (tag) {
      case 0xff, SYSTEM_CLASS, 0x07 -> afterId;
      case 0x04, 0x06 -> afterId + 4;
      case JNI_LOCAL, LOCAL_VARIABLE, THREAD -> afterId + 8;
      case JNI_GLOBAL -> afterId + idSize;
      case CLASS -> new HeapClass(this, at).end;
      case INSTANCE -> fieldsOf(at) + bytes.countAt(fieldsOf(at) - 4);
      case OBJECT_ARRAY -> elementsOf(at) + lengthOf(at) * idSize;
      case PRIMITIVE_ARRAY -> primitivesOf(at) + lengthOf(at) * sizeOf(bytes.byteAt(afterId + 8));
      default -> throw new IllegalArgumentException("No record has the tag " + tag);
    };
  }

  int sizeOf(int type) {
    return switch (type) {
      case REFERENCE -> idSize;
      case 4, 8 -> 1;
      case 5, 9 -> 2;
      case 6, 10 -> 4;
      case 7, 11 -> 8;
      default -> throw new IllegalArgumentException("No field has the type " + type);
    };
  }

  long idAt(long offset) {
    return idSize == Long.BYTES ? bytes.longAt(offset) : bytes.countAt(offset);
  }

  int kindOf(long object) {
    return bytes.byteAt(object - 1);
  }

  /** Returns the id of the class of an instance or an array of objects. */
  long classOf(long object) {
    return idAt(object + idSize + (kindOf(object) == INSTANCE ? 4 : 8));
  }

  long fieldsOf(long instance) {
    return instance + 2L * idSize + 8;
  }

  long lengthOf(long array) {
    return bytes.countAt(array + idSize + 4);
  }

  long elementsOf(long array) {
    return array + 2L * idSize + 8;
  }

  long primitivesOf(long array) {
    return array + idSize + 9;
  }

  String textOf(long record) {
    int length = (int) Math.min(bytes.countAt(record - 4) - idSize, 1_000);
    return new String(bytes.bytesAt(record + idSize, Math.max(0, length)), StandardCharsets.UTF_8);
  }
}
