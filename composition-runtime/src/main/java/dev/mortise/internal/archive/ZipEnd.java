package dev.mortise.internal.archive;

import java.io.IOException;
import java.io.RandomAccessFile;

/** A zip's last record, which is checked before its directory is read into memory. */
final class ZipEnd {
  private static final int END = 0x06054b50;
  private static final int END_SIZE = 22;
  private static final int END_64 = 0x06064b50;
  private static final int END_64_SIZE = 56;
  private static final int LOCATOR_64 = 0x07064b50;
  private static final int LOCATOR_64_SIZE = 20;
  private static final int LONGEST_COMMENT = 0xffff;

  /** The directory is kept with its tables, and its names become strings for a while. */
  private static final int HEAP_PER_BYTE = 3;

  /** Where in the file the zip's own offsets count from, which a launch script moves. */
  final long base;

  final long directoryStart;
  final int directorySize;

  /** How many entries it claims. */
  final long entries;

  /**
   * Refuses a range of a file that is not a whole zip, or has too many entries. The JDK alone would
   * open half a jar that happens to end with a nested jar, and show that jar's entries.
   */
  ZipEnd(RandomAccessFile in, long start, long length, Limits limits, Usage usage)
      throws BadPlugin, IOException {
    if (length == 0) {
      throw BadPlugin.damaged("It is empty.");
    }
    boolean startsAsZip = length >= 2 && number(read(in, start, 2, 2), 0, 2) == ('K' << 8 | 'P');
    byte[] tail = read(in, start, length, END_SIZE + LOCATOR_64_SIZE);
    int end = findEnd(tail);
    if (end < LOCATOR_64_SIZE) {
      tail = read(in, start, length, END_SIZE + LOCATOR_64_SIZE + LONGEST_COMMENT);
      end = findEnd(tail);
    }
    if (end < 0) {
      throw BadPlugin.damaged(
          startsAsZip
              ? "It is not a whole jar; it may still be being written."
              : "It is not a jar or zip file.");
    }
    long count = number(tail, end + 10, 2);
    long size = number(tail, end + 12, 4);
    long directoryEnd = size + number(tail, end + 16, 4);
    long expectedEnd = length - tail.length + end;
    if (end >= LOCATOR_64_SIZE && number(tail, end - LOCATOR_64_SIZE, 4) == LOCATOR_64) {
      long at = number(tail, end - 12, 8);
      byte[] end64 =
          at < 0 || at > length - END_64_SIZE
              ? new byte[4]
              : read(in, start, at + END_64_SIZE, END_64_SIZE);
      if (number(end64, 0, 4) == END_64) {
        expectedEnd = at;
        count = number(end64, 32, 8);
        size = number(end64, 40, 8);
        directoryEnd = size + number(end64, 48, 8);
      }
    }
    if (size < 0
        || directoryEnd < size
        || (startsAsZip ? directoryEnd != expectedEnd : directoryEnd > expectedEnd)) {
      throw BadPlugin.damaged("It is not a whole jar; it may still be being written.");
    }
    // The count may lie, but the directory is read as far as its size says.
    limits.checkEntries(usage.entries + Math.max(count, size / 512));
    entries = Math.max(0, count);
    usage.heap += size * HEAP_PER_BYTE;
    Limits.checkHeap(usage.heap, "its list of entries");
    base = start + expectedEnd - directoryEnd;
    directoryStart = start + expectedEnd - size;
    directorySize = Math.toIntExact(size);
  }

  private static byte[] read(RandomAccessFile in, long start, long end, int most)
      throws IOException {
    byte[] bytes = new byte[(int) Math.min(end, most)];
    EntryStream.readAt(in, start + end - bytes.length, bytes, 0, bytes.length);
    return bytes;
  }

  private static int findEnd(byte[] tail) {
    for (int i = tail.length - END_SIZE; i >= 0; i--) {
      if (tail[i] == 'P'
          && number(tail, i, 4) == END
          && i + END_SIZE + number(tail, i + 20, 2) <= tail.length) {
        return i;
      }
    }
    return -1;
  }

  static long number(byte[] bytes, int offset, int length) {
    long value = 0;
    for (int i = length - 1; i >= 0; i--) {
      value = value << 8 | (bytes[offset + i] & 0xff);
    }
    return value;
  }
}
