package dev.mortise.internal.archive;

import dev.mortise.internal.logging.Log;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Checksum;
import org.jspecify.annotations.Nullable;

/** The bytes of a plug-in, in a file that only this host writes. Its archive's lock guards it. */
final class PrivateCopy {
  final Path path;

  /** Stays open, so that a cleaner that deletes the file does no harm. */
  final RandomAccessFile content;

  /**
   * The ranges of the copy that hold libraries whose CRCs have been checked: their ends, by their
   * starts.
   */
  final Map<Long, Long> checkedRanges = new TreeMap<>();

  private final PrivateFolder folder;
  private byte @Nullable [] buffer;
  private @Nullable Checksum checksum;

  PrivateCopy(PrivateFolder folder) throws IOException {
    this.folder = folder;
    path = folder.newFile();
    try {
      content = new RandomAccessFile(path.toFile(), "rw");
    } catch (IOException e) {
      throw folder.unusable(e);
    }
  }

  /** Not Files.copy, which on Windows passes on "read-only", and so makes the copy undeletable. */
  void fillFrom(Path source, long size, Limits limits) throws BadPlugin, IOException {
    if (transfer(source, size)) {
      return;
    }
    byte[] buffer = new byte[(int) Math.min(size + 1, 1 << 18)];
    long copied = 0;
    try (InputStream in = Files.newInputStream(source)) {
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        copied += read;
        limits.checkBytes(copied);
        try {
          content.write(buffer, 0, read);
        } catch (IOException e) {
          throw folder.unusable(e);
        }
      }
    }
  }

  /** Lets the system copy. If that fails, copying by stream tells which side is to blame. */
  private boolean transfer(Path source, long size) throws IOException {
    // Not the channel of the open copy, which an interrupt would close.
    try (FileChannel in = FileChannel.open(source);
        FileChannel out = FileChannel.open(path, StandardOpenOption.WRITE)) {
      if (in.transferTo(0, size, out) == size && in.size() == size) {
        return true;
      }
    } catch (IOException | UnsupportedOperationException e) {
      // The stream meets the same.
    }
    content.setLength(0);
    return false;
  }

  /** A zip ends with the CRCs of its entries, so two versions mostly differ there. */
  byte[] tail() throws IOException {
    long length = content.length();
    byte[] tail = new byte[(int) Math.min(length, 1 << 13)];
    EntryStream.readAt(content, length - tail.length, tail, 0, tail.length);
    return tail;
  }

  byte[] buffer() throws IOException {
    buffer =
        buffer != null
            ? buffer
            : new byte
                [(int)
                    Math.min(
                        content.length() + EntryStream.SPARE_ROOM, EntryStream.LARGEST_WINDOW)];
    return buffer;
  }

  void copyRange(long start, long end, OutputStream out) throws IOException {
    byte[] bytes = buffer();
    for (long at = start; at < end; at += bytes.length) {
      int length = (int) Math.min(bytes.length, end - at);
      EntryStream.readAt(content, at, bytes, 0, length);
      out.write(bytes, 0, length);
    }
  }

  long checksum() throws IOException {
    if (checksum == null) {
      CheckedOutputStream out =
          new CheckedOutputStream(OutputStream.nullOutputStream(), new CRC32());
      long start = 0;
      for (Map.Entry<Long, Long> checked : checkedRanges.entrySet()) {
        copyRange(start, checked.getKey(), out);
        start = checked.getValue();
      }
      copyRange(start, content.length(), out);
      checksum = out.getChecksum();
    }
    return checksum.getValue();
  }

  void delete() {
    Log.unsubscribe(content);
    PrivateFolder.deleteFile(path.toFile());
  }
}
