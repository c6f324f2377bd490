package dev.mortise.internal.heap;

import java.io.IOException;
import java.nio.file.Path;

/**
 * An index, in a file, of the records that start with an id. A slot has the record's offset, some
 * bits of its id, and two numbers for a search to use.
 *
 * <p>An id is an address. Neighbours share a bucket, as they mostly follow and refer to each other;
 * a hash that scatters them would wait for memory at every step.
 */
final class IdTable {
  static final int NONE = -1;

  private static final int SLOT_BYTES = 16;
  private static final long OFFSET_BITS = (1L << 40) - 1;
  private static final int BUCKET_SHIFT = 8;
  private static final int MOST_BUCKETS = 1 << 24;

  private final Hprof dump;
  private final MappedFile slots;

  /** Where each bucket starts, once all records are added. */
  private final int[] starts;

  /** Counts the records of each bucket, so that the table needs no free slots. */
  static final class Census {
    private final Hprof dump;
    private final int[] counts;
    private long total;

    Census(Hprof dump, long buckets) {
      this.dump = dump;
      counts = new int[Integer.highestOneBit((int) Math.min(buckets + 1, MOST_BUCKETS)) + 1];
    }

    void count(long offset) {
      counts[bucketOf(dump.idAt(offset), counts)]++;
      total++;
    }

    long total() {
      return total;
    }
  }

  IdTable(Census census, Path file) throws IOException {
    if (census.total >= Integer.MAX_VALUE) {
      throw new UnreadableDump("It has " + census.total + " objects, which are too many to index.");
    }
    dump = census.dump;
    starts = census.counts;
    for (int i = 1; i < starts.length; i++) {
      starts[i] += starts[i - 1];
    }
    slots = MappedFile.ofZeros(file, census.total * SLOT_BYTES);
  }

  private static int bucketOf(long id, int[] buckets) {
    return (int) (id >>> BUCKET_SHIFT) & (buckets.length - 2);
  }

  private static long markOf(long id) {
    return (id * 0x9e3779b97f4a7c15L) & ~OFFSET_BITS;
  }

  /** Adds a record that was counted. Each bucket fills from its end. */
  void add(long offset) {
    long id = dump.idAt(offset);
    int slot = --starts[bucketOf(id, starts)];
    slots.putLong((long) slot * SLOT_BYTES, markOf(id) | offset);
  }

  /** Returns the slot of an id, or {@link #NONE}. */
  int find(long id) {
    int bucket = bucketOf(id, starts);
    for (int slot = starts[bucket]; id != 0 && slot < starts[bucket + 1]; slot++) {
      long entry = slots.longAt((long) slot * SLOT_BYTES);
      if ((entry & ~OFFSET_BITS) == markOf(id) && dump.idAt(entry & OFFSET_BITS) == id) {
        return slot;
      }
    }
    return NONE;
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
