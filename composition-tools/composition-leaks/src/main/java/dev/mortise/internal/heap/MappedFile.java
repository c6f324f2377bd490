package dev.mortise.internal.heap;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A file of any size as memory. Numbers are big-endian, and an offset outside the file throws. */
final class MappedFile {
  private static final int SHIFT = 30;
  private static final int MASK = (1 << SHIFT) - 1;

  final long length;
  private final ByteBuffer[] pieces;

  private MappedFile(FileChannel channel, FileChannel.MapMode mode) throws IOException {
    length = channel.size();
    pieces = new ByteBuffer[(int) (length >> SHIFT) + 1];
    for (int i = 0; i < pieces.length; i++) {
      long start = (long) i << SHIFT;
      // Pieces overlap, so that no number lies in two.
      pieces[i] = channel.map(mode, start, Math.min(length - start, (long) MASK + Long.BYTES));
    }
  }

  static MappedFile read(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      return new MappedFile(channel, FileChannel.MapMode.READ_ONLY);
    }
  }

  /** The zeros are written, as a full disk would otherwise show as a fault in the mapping. */
  static MappedFile ofZeros(Path file, long length) throws IOException {
    try (FileChannel channel =
        FileChannel.open(
            file,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE)) {
      ByteBuffer zeros = ByteBuffer.allocate((int) Math.min(length, 1 << 20));
      for (long left = length; left > 0; ) {
        left -= channel.write(zeros.clear().limit((int) Math.min(left, zeros.capacity())));
      }
      return new MappedFile(channel, FileChannel.MapMode.READ_WRITE);
    }
  }

  private ByteBuffer piece(long offset) {
    return pieces[(int) (offset >> SHIFT)];
  }

  int byteAt(long offset) {
    return piece(offset).get((int) offset & MASK) & 0xff;
  }

  int shortAt(long offset) {
    return piece(offset).getChar((int) offset & MASK);
  }

  int intAt(long offset) {
    return piece(offset).getInt((int) offset & MASK);
  }

  long countAt(long offset) {
    return Integer.toUnsignedLong(intAt(offset));
  }

  long longAt(long offset) {
    return piece(offset).getLong((int) offset & MASK);
  }

  byte[] bytesAt(long offset, int count) {
    byte[] bytes = new byte[count];
    for (int i = 0; i < count; i++) {
      bytes[i] = (byte) byteAt(offset + i);
    }
    return bytes;
  }

  void putInt(long offset, int value) {
    piece(offset).putInt((int) offset & MASK, value);
  }

  void putLong(long offset, long value) {
    piece(offset).putLong((int) offset & MASK, value);
  }
}
