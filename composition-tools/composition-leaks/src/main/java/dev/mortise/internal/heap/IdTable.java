package dev.mortise.internal.heap;

import java.io.IOException;
import java.nio.file.Path;

/**
 * A hash table, in a file, of the records that start with an id. A slot has the record's offset,
 * some bits of its id's hash, and two numbers for a search to use.
 */
final class IdTable {
  static final int NONE = -1;

  private static final int SLOT_BYTES = 16;
  private static final long OFFSET_BITS = (1L << 40) - 1;

  private final Hprof dump;
  private final MappedFile slots;
  private final int capacity;

  IdTable(Hprof dump, long count, Path file) throws IOException {
    long wanted = count + count / 3 + 8;
    if (wanted >= Integer.MAX_VALUE) {
      throw new UnreadableDump("It has " + count + " objects, which are too many to index.");
    }
    this.dump = dump;
    capacity = (int) wanted;
    slots = MappedFile.ofZeros(file, wanted * SLOT_BYTES);
  }

  void add(long offset) {
    long id = dump.idAt(offset);
    int slot = search(id);
    slots.putLong((long) slot * SLOT_BYTES, (hash(id) << 40) | offset);
  }

  /** Returns the slot of an id, or {@link #NONE}. */
  int find(long id) {
    int slot = id == 0 ? NONE : search(id);
    return slot == NONE || offsetIn(slot) == 0 ? NONE : slot;
  }

  /** Returns the slot that has an id, or else the free one that it would get. */
  private int search(long id) {
    long hash = hash(id);
    int slot = (int) (((hash >>> 32) * capacity) >>> 32);
    while (true) {
      long entry = slots.longAt((long) slot * SLOT_BYTES);
      if (entry == 0
          || ((entry & ~OFFSET_BITS) == (hash << 40) && dump.idAt(entry & OFFSET_BITS) == id)) {
        return slot;
      }
      slot = slot + 1 == capacity ? 0 : slot + 1;
    }
  }

  private static long hash(long id) {
    long mixed = id * 0x9e3779b97f4a7c15L;
    return (mixed ^ (mixed >>> 32)) * 0xbf58476d1ce4e5b9L;
  }

  long offsetIn(int slot) {
    return slots.longAt((long) slot * SLOT_BYTES) & OFFSET_BITS;
  }

  int first(int slot) {
    return slots.intAt((long) slot * SLOT_BYTES + 8);
  }

  void setFirst(int slot, int value) {
    slots.putInt((long) slot * SLOT_BYTES + 8, value);
  }

  int second(int slot) {
    return slots.intAt((long) slot * SLOT_BYTES + 12);
  }

  void setSecond(int slot, int value) {
    slots.putInt((long) slot * SLOT_BYTES + 12, value);
  }
}
