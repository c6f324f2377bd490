package dev.mortise.internal.archive;

import dev.mortise.internal.index.ClassHeader;
import dev.mortise.internal.index.Fingerprint;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;

/**
 * The entries of a zip, by number. Unlike {@link java.util.zip.ZipFile} it can read a jar that lies
 * within another, and makes no object for an entry that nobody asks for. A plug-in has thousands.
 */
final class ZipDirectory {
  static final int ABSENT = -1;

  private static final int SIGNATURE = 0x02014b50;
  private static final int FIXED_SIZE = 46;
  private static final int CRC = 16;
  private static final int SIZE = 24;
  private static final int PACKED_SIZE = 20;
  private static final int OFFSET = 42;
  private static final long IN_ZIP_64_FIELD = 0xffffffffL;

  private static final String SUFFIX = ".class";

  /** What the suffix multiplies the hash of a name by. */
  private static final int SUFFIX_FACTOR = 31 * 31 * 31 * 31 * 31 * 31;

  /** ".class" and "classes/", in pieces that are compared as numbers. */
  private static final int DOT_C = '.' | 'c' << 8;

  private static final int LASS = 'l' | 'a' << 8 | 's' << 16 | 's' << 24;
  private static final int CLAS = 'c' | 'l' << 8 | 'a' << 16 | 's' << 24;
  private static final int SES_SLASH = 's' | 'e' << 8 | 's' << 16 | '/' << 24;

  /**
   * For each byte of a name: 1 if a plain class has it only as its dot, and more if it is not
   * ASCII.
   */
  private static final int[] UNUSUAL = new int[256];

  private static final int NOT_ASCII = 1 << 16;

  static {
    for (int each = 0; each < UNUSUAL.length; each++) {
      UNUSUAL[each] =
          each >= 128 ? NOT_ASCII : Character.isJavaIdentifierPart(each) || each == '/' ? 0 : 1;
    }
  }

  final RandomAccessFile file;

  /** The entries that are no plain classes. */
  final List<Integer> others = new ArrayList<>();

  final Fingerprint ofPlainClasses = new Fingerprint();

  // These and the arrays below are complete when the constructor ends.
  int count;
  long sizeOfPlainClasses;

  /** No entry's data lies beyond this place in the file. */
  final long dataEnd;

  private final long base;
  private final byte[] bytes;
  private int[] starts;
  private int[] hashes;
  private boolean[] plainClasses;

  /** A hash table of chains, whose numbers are one higher than the entries'. */
  private final int[] heads;

  private int[] links;

  ZipDirectory(RandomAccessFile file, ZipEnd end) throws IOException {
    this.file = file;
    base = end.base;
    dataEnd = end.directoryStart;
    bytes = new byte[end.directorySize];
    EntryStream.readAt(file, end.directoryStart, bytes, 0, bytes.length);
    int claimed = (int) Math.min(end.entries, bytes.length / FIXED_SIZE);
    starts = new int[claimed];
    hashes = new int[claimed];
    plainClasses = new boolean[claimed];
    links = new int[claimed];
    heads = new int[Integer.highestOneBit(bytes.length / FIXED_SIZE + 1)];
    // A starting JVM only interprets this loop, so all the work is in one call.
    for (int at = 0; at < bytes.length; ) {
      at = add(at);
    }
  }

  private int checkedEndOf(int at) throws ZipException {
    if (bytes.length - at < FIXED_SIZE || (shortAt(at) | shortAt(at + 2) << 16) != SIGNATURE) {
      throw new ZipException("Its list of entries is corrupt");
    }
    int end = at + FIXED_SIZE + shortAt(at + 28) + shortAt(at + 30) + shortAt(at + 32);
    int method = shortAt(at + 10);
    if (end > bytes.length
        || (shortAt(at + 8) & 1) != 0
        || (method != ZipEntry.STORED && method != ZipEntry.DEFLATED)) {
      throw new ZipException("An entry is corrupt, encrypted, or packed by an unknown method");
    }
    return end;
  }

  /** Adds the entry at a place in the directory, and returns the place of the next. */
  private int add(int at) throws ZipException {
    int next = checkedEndOf(at);
    if (count == starts.length) {
      grow();
    }
    int entry = count++;
    starts[entry] = at;
    int start = at + FIXED_SIZE;
    int end = start + shortAt(at + 28);
    long marks = marksOf(bytes, start, end);
    int hash = marks >>> 32 < NOT_ASCII ? (int) marks : name(entry).hashCode();
    hashes[entry] = hash;
    links[entry] = heads[slotOf(hash)];
    heads[slotOf(hash)] = entry + 1;
    long size = intAt(at + SIZE);
    if (marks >>> 32 == 1 && size != IN_ZIP_64_FIELD && isClassOutsideClassFolder(start, end)) {
      plainClasses[entry] = true;
      sizeOfPlainClasses += size;
      ofPlainClasses.add(hash, intAt(at + CRC));
    } else {
      others.add(entry);
    }
    return next;
  }

  /** Old tools let the count of 16 bits run over. */
  private void grow() {
    starts = Arrays.copyOf(starts, 2 * count + 1);
    hashes = Arrays.copyOf(hashes, starts.length);
    plainClasses = Arrays.copyOf(plainClasses, starts.length);
    links = Arrays.copyOf(links, starts.length);
  }

  /**
   * Returns the hash of an ASCII name, and above that the count of its unusual characters. The JIT
   * spends more on this loop than the loop takes, so it stands alone, and has no branch.
   */
  private static long marksOf(byte[] bytes, int start, int end) {
    int hash = 0;
    int unusual = 0;
    for (int i = start; i != end; i++) {
      hash = 31 * hash + bytes[i];
      unusual += UNUSUAL[bytes[i] & 0xff];
    }
    return (long) unusual << 32 | Integer.toUnsignedLong(hash);
  }

  static int hashOf(byte[] bytes, int start, int end) {
    return (int) marksOf(bytes, start, end);
  }

  private boolean isClassOutsideClassFolder(int start, int end) {
    return end - start > 8
        && bytes[start] != '/'
        && intAt(end - 4) == LASS
        && shortAt(end - 6) == DOT_C
        && (intAt(start) != CLAS || intAt(start + 4) != SES_SLASH);
  }

  private int slotOf(int hash) {
    return (hash ^ hash >>> 16) & (heads.length - 1);
  }

  /** Returns the last entry of a name, as the JDK does; or else that of such a folder. */
  int find(String name) {
    int entry = find(name, name.hashCode(), "");
    return entry != ABSENT ? entry : find(name, 31 * name.hashCode() + '/', "/");
  }

  private int find(String name, int hash, String suffix) {
    int entry = heads[slotOf(hash)] - 1;
    while (entry != ABSENT && !(hashes[entry] == hash && name(entry).equals(name.concat(suffix)))) {
      entry = links[entry] - 1;
    }
    return entry;
  }

  /** Returns whether an entry is a class in its package's folder, with nothing odd in its name. */
  boolean isPlainClass(int entry) {
    return plainClasses[entry];
  }

  /** Returns whether it has a plain class of a name, which is spelt with slashes. */
  boolean hasPlainClass(byte[] name) {
    int hash = hashOf(name, 0, name.length) * SUFFIX_FACTOR + SUFFIX.hashCode();
    for (int entry = heads[slotOf(hash)] - 1; entry != ABSENT; entry = links[entry] - 1) {
      int start = starts[entry] + FIXED_SIZE;
      if (hashes[entry] == hash
          && plainClasses[entry]
          && Arrays.equals(
              name, 0, name.length, bytes, start, start + nameLength(entry) - SUFFIX.length())) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether a plain class's path is the name in a header. */
  boolean isFileOf(int entry, ClassHeader header) {
    int start = starts[entry] + FIXED_SIZE;
    return header.isNamed(bytes, start, start + nameLength(entry) - SUFFIX.length());
  }

  /** A name that is not UTF-8 comes from an old tool, and is taken as Latin-1. */
  String name(int entry) {
    int start = starts[entry] + FIXED_SIZE;
    int length = shortAt(starts[entry] + 28);
    String name = new String(bytes, start, length, StandardCharsets.UTF_8);
    return name.indexOf('\ufffd') < 0
        ? name
        : new String(bytes, start, length, StandardCharsets.ISO_8859_1);
  }

  int nameLength(int entry) {
    return shortAt(starts[entry] + 28);
  }

  boolean isStored(int entry) {
    return shortAt(starts[entry] + 10) == ZipEntry.STORED;
  }

  long crc(int entry) {
    return intAt(starts[entry] + CRC);
  }

  long size(int entry) {
    return wide(entry, SIZE);
  }

  long packedSize(int entry) {
    return wide(entry, PACKED_SIZE);
  }

  /** Returns the place in the file of the header that comes before an entry's data. */
  long headerStart(int entry) {
    return base + wide(entry, OFFSET);
  }

  /** The numbers that do not fit their places follow each other in an extra field. */
  private long wide(int entry, int field) {
    int at = starts[entry];
    if (intAt(at + field) != IN_ZIP_64_FIELD) {
      return intAt(at + field);
    }
    int place = 4;
    place += field != SIZE && intAt(at + SIZE) == IN_ZIP_64_FIELD ? 8 : 0;
    place += field == OFFSET && intAt(at + PACKED_SIZE) == IN_ZIP_64_FIELD ? 8 : 0;
    int extra = at + FIXED_SIZE + nameLength(entry);
    for (int end = extra + shortAt(at + 30);
        extra + place + 8 <= end;
        extra += 4 + shortAt(extra + 2)) {
      if (shortAt(extra) == 1) {
        return ZipEnd.number(bytes, extra + place, 8);
      }
    }
    return IN_ZIP_64_FIELD;
  }

  private int shortAt(int at) {
    return (bytes[at] & 0xff) | (bytes[at + 1] & 0xff) << 8;
  }

  private long intAt(int at) {
    return shortAt(at) | (long) shortAt(at + 2) << 16;
  }
}
