package dev.mortise.internal.archive;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;

/** Checks a zip file's last record, before its directory is read into memory. */
final class ZipEnd {
  private static final int END = 0x06054b50;
  private static final int END_SIZE = 22;
  private static final int LOCATOR_64 = 0x07064b50;
  private static final int LOCATOR_64_SIZE = 20;
  private static final int LONGEST_COMMENT = 0xffff;

  /** The JDK keeps the directory, and its names become strings twice. */
  private static final int HEAP_PER_BYTE = 5;

  private ZipEnd() {}

  /**
   * Refuses a file that is not a whole zip, or has too many entries. The JDK alone would open half
   * a jar that happens to end with a nested jar, and show that jar's entries.
   */
  static void check(File file, Limits limits, Usage usage) throws BadPlugin, IOException {
    try (RandomAccessFile in = new RandomAccessFile(file, "r")) {
      long length = in.length();
      if (length == 0) {
        throw BadPlugin.damaged("It is empty.");
      }
      boolean startsAsZip = length >= 2 && in.read() == 'P' && in.read() == 'K';
      byte[] tail = read(in, length, END_SIZE + LOCATOR_64_SIZE);
      int end = findEnd(tail);
      if (end < 0) {
        tail = read(in, length, END_SIZE + LOCATOR_64_SIZE + LONGEST_COMMENT);
        end = findEnd(tail);
      }
      if (end < 0) {
        throw BadPlugin.damaged(
            startsAsZip
                ? "It is not a whole jar; it may still be being written."
                : "It is not a jar or zip file.");
      }
      long entries = number(tail, end + 10, 2);
      long directorySize = number(tail, end + 12, 4);
      long directoryEnd = directorySize + number(tail, end + 16, 4);
      long expectedEnd = length - tail.length + end;
      if (end >= LOCATOR_64_SIZE && number(tail, end - LOCATOR_64_SIZE, 4) == LOCATOR_64) {
        expectedEnd = number(tail, end - 12, 8);
        byte[] end64 = read(in, Math.max(56, Math.min(length, expectedEnd + 56)), 56);
        entries = number(end64, 32, 8);
        directorySize = number(end64, 40, 8);
        directoryEnd = directorySize + number(end64, 48, 8);
      }
      if (startsAsZip && directoryEnd != expectedEnd) {
        throw BadPlugin.damaged("It is not a whole jar; it may still be being written.");
      }
      // The count may lie, but the JDK reads as much as the directory's size says.
      limits.checkEntries(usage.entries + Math.max(entries, directorySize / 512));
      usage.heap += directorySize * HEAP_PER_BYTE;
      Limits.checkHeap(usage.heap, "its list of entries");
    }
  }

  private static byte[] read(RandomAccessFile in, long end, int most) throws IOException {
    byte[] bytes = new byte[(int) Math.min(end, most)];
    in.seek(end - bytes.length);
    in.readFully(bytes);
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

  private static long number(byte[] bytes, int offset, int length) {
    long value = 0;
    for (int i = length - 1; i >= 0; i--) {
      value = value << 8 | (bytes[offset + i] & 0xff);
    }
    return value;
  }
}
