package dev.mortise.internal.heap;

import java.util.ArrayList;
import java.util.List;

/** The record of a class. Names stay in the dump, as ids of texts, until they are needed. */
final class HeapClass {
  /** A field, with the place of its value: in the dump if it is static, or else in an instance. */
  record Field(long nameId, int type, long offset) {}

  final long id;
  final long superclass;
  final long loader;

  /** The offset just after the record. */
  final long end;

  final List<Field> statics = new ArrayList<>(0);
  final List<Field> fields = new ArrayList<>(0);
  final int fieldBytes;

  HeapClass(Hprof dump, long offset) {
    int idSize = dump.idSize;
    id = dump.idAt(offset);
    superclass = dump.idAt(offset + idSize + 4);
    loader = dump.idAt(offset + 2L * idSize + 4);
    long at = offset + 7L * idSize + 8;
    int constants = dump.bytes.shortAt(at);
    at += 2;
    for (int i = 0; i < constants; i++) {
      at += 3 + dump.sizeOf(dump.bytes.byteAt(at + 2));
    }
    int count = dump.bytes.shortAt(at);
    at += 2;
    for (int i = 0; i < count; i++) {
      int type = dump.bytes.byteAt(at + idSize);
      statics.add(new Field(dump.idAt(at), type, at + idSize + 1));
      at += idSize + 1 + dump.sizeOf(type);
    }
    count = dump.bytes.shortAt(at);
    at += 2;
    int size = 0;
    for (int i = 0; i < count; i++) {
      int type = dump.bytes.byteAt(at + idSize);
      fields.add(new Field(dump.idAt(at), type, size));
      size += dump.sizeOf(type);
      at += idSize + 1;
    }
    fieldBytes = size;
    end = at;
  }
}
