package dev.mortise.internal.archive;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Reads entries of a zip, one after another, with the same buffers. It gives no more of an entry
 * than that claims to have, and checks its CRC, which the JDK does not.
 */
final class EntryStream extends InputStream {
  static final int LARGEST_WINDOW = 1 << 16;

  /** zlib is quick only while it has this much room to write to. */
  static final int SPARE_ROOM = 258;

  private static final int SIGNATURE = 0x04034b50;
  private static final int HEADER_SIZE = 30;
  private static final int USUAL_EXTRA = 32;

  /** Making and ending an inflater takes longer than inflating a small class. */
  private static final AtomicReference<@Nullable Inflater> SPARE = new AtomicReference<>();

  private final ZipDirectory zip;
  private final CRC32 crc = new CRC32();
  private @Nullable Inflater inflater;

  /** A part of the file, which may hold the next entries too. */
  private final byte[] window;

  private long windowStart;
  private int windowLength;

  private int entry;
  private long position;
  private long packedLeft;
  private long left;
  private boolean closed;

  EntryStream(ZipDirectory zip, long windowSize) {
    this.zip = zip;
    window = new byte[(int) Math.max(HEADER_SIZE, Math.min(windowSize, LARGEST_WINDOW))];
  }

  static EntryStream of(ZipDirectory zip, int entry) throws IOException {
    return new EntryStream(
            zip, HEADER_SIZE + zip.nameLength(entry) + USUAL_EXTRA + zip.packedSize(entry))
        .moveTo(entry);
  }

  /** The file is shared by threads, and by the jars that lie in it. */
  static void readAt(RandomAccessFile file, long position, byte[] bytes, int offset, int length)
      throws IOException {
    synchronized (file) {
      file.seek(position);
      file.readFully(bytes, offset, length);
    }
  }

  EntryStream moveTo(int next) throws IOException {
    entry = next;
    left = zip.size(entry);
    packedLeft = zip.packedSize(entry);
    position = zip.headerStart(entry);
    int header = fill(HEADER_SIZE);
    position +=
        HEADER_SIZE + ZipEnd.number(window, header + 26, 2) + ZipEnd.number(window, header + 28, 2);
    if (ZipEnd.number(window, header, 4) != SIGNATURE
        || left < 0
        || packedLeft < 0
        || packedLeft > zip.dataEnd - position) {
      throw corrupt();
    }
    crc.reset();
    if (inflater != null) {
      inflater.reset();
    }
    checkIfEnded();
    return this;
  }

  /** Returns where in the file the entry's unread data starts. */
  long position() {
    return position;
  }

  /** Gets some bytes at the position into the window, and returns where they are in it. */
  private int fill(int least) throws IOException {
    if (position < 0 || position > zip.dataEnd - least) {
      throw corrupt();
    }
    if (position < windowStart || position + least > windowStart + windowLength) {
      windowLength = 0;
      int length = (int) Math.min(window.length, zip.dataEnd - position);
      readAt(zip.file, position, window, 0, length);
      windowStart = position;
      windowLength = length;
    }
    return (int) (position - windowStart);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public synchronized int read(byte[] bytes, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    if (closed) {
      throw new IOException("Stream closed");
    }
    if (length == 0 || left == 0) {
      return length == 0 ? 0 : -1;
    }
    int most = (int) Math.min(length, left);
    int read =
        zip.isStored(entry)
            ? copy(bytes, offset, most)
            : Math.min(most, inflate(bytes, offset, (int) Math.min(length, left + SPARE_ROOM)));
    crc.update(bytes, offset, read);
    left -= read;
    checkIfEnded();
    return read;
  }

  private int copy(byte[] bytes, int offset, int most) throws IOException {
    int length = most;
    if (packedLeft < most) {
      throw corrupt();
    } else if (most >= window.length) {
      readAt(zip.file, position, bytes, offset, most);
    } else {
      int start = fill(1);
      length = Math.min(most, windowLength - start);
      System.arraycopy(window, start, bytes, offset, length);
    }
    position += length;
    packedLeft -= length;
    return length;
  }

  private int inflate(byte[] bytes, int offset, int most) throws IOException {
    inflater = inflater != null ? inflater : SPARE.getAndSet(null);
    inflater = inflater != null ? inflater : new Inflater(true);
    try {
      while (true) {
        if (inflater.needsInput() && packedLeft > 0) {
          int start = fill(1);
          int length = (int) Math.min(packedLeft, windowLength - start);
          inflater.setInput(window, start, length);
          position += length;
          packedLeft -= length;
        }
        int read = inflater.inflate(bytes, offset, most);
        if (read > 0) {
          return read;
        }
        if (inflater.finished() || !inflater.needsInput() || packedLeft == 0) {
          throw corrupt();
        }
      }
    } catch (DataFormatException e) {
      throw corrupt();
    }
  }

  private void checkIfEnded() throws ZipException {
    if (left == 0 && crc.getValue() != zip.crc(entry)) {
      throw corrupt();
    }
  }

  private ZipException corrupt() {
    return new ZipException("The entry " + zip.name(entry) + " is corrupt");
  }

  /** Reads the rest of the entry into a buffer again and again, just to check it. */
  void verify(byte[] buffer) throws IOException {
    while (left > 0) {
      int unused = read(buffer, 0, buffer.length);
    }
  }

  @Override
  public int available() {
    return closed ? 0 : (int) Math.min(left, Integer.MAX_VALUE);
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (inflater != null) {
      inflater.reset();
      Inflater surplus = SPARE.getAndSet(inflater);
      inflater = null;
      if (surplus != null) {
        surplus.end();
      }
    }
  }
}
