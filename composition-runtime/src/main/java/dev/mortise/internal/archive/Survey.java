package dev.mortise.internal.archive;

import dev.mortise.internal.concurrent.Parallel;
import dev.mortise.internal.index.ClassHeader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Reads every entry of a plug-in once: to check its CRC, and to note the links of a class. It makes
 * next to no garbage, which would otherwise be most of a starting host's memory.
 */
final class Survey extends Parallel<Survey.Slice> {
  private static final int ENTRIES_PER_SLICE = 256;

  record Slice(Jar jar, int from, int to) {}

  private final boolean withLinks;
  private final int entries;
  private final Queue<Reader> idle = new ConcurrentLinkedQueue<>();
  private volatile boolean failed;

  private Survey(List<Slice> slices, boolean withLinks) {
    super(slices);
    this.withLinks = withLinks;
    entries = withLinks ? slices.size() * ENTRIES_PER_SLICE : 0;
  }

  static ClassLinks of(List<Jar> jars, boolean withLinks) throws IOException {
    List<Slice> slices = new ArrayList<>();
    for (Jar jar : jars) {
      for (int from = 0; from < jar.zip.count; from += ENTRIES_PER_SLICE) {
        slices.add(new Slice(jar, from, Math.min(from + ENTRIES_PER_SLICE, jar.zip.count)));
      }
    }
    Survey survey = new Survey(slices, withLinks);
    try {
      survey.runAll();
    } catch (UncheckedIOException e) {
      throw e.getCause() != null ? e.getCause() : new IOException(e);
    } finally {
      for (Reader reader : survey.idle) {
        reader.close();
      }
    }
    ClassLinks all = new ClassLinks();
    for (Reader reader : survey.idle) {
      all.add(reader.types);
      all.doubtful.addAll(reader.doubtful);
    }
    return all;
  }

  @Override
  protected void work(Slice slice) {
    Reader reader = idle.poll();
    reader = reader != null ? reader : new Reader();
    try {
      reader.read(slice);
    } catch (IOException e) {
      failed = true;
      throw new UncheckedIOException(e);
    } finally {
      idle.add(reader);
    }
  }

  /** The buffers and the findings of one thread. */
  private final class Reader {
    final UsedTypes types = new UsedTypes(entries);
    final List<String> doubtful = new ArrayList<>(0);

    private final ClassHeader header = new ClassHeader();
    private byte[] buffer = new byte[1 << 14];
    private @Nullable Jar open;
    private @Nullable EntryStream in;

    /** The loop's body is no method of its own, as the JIT would compile that with all it calls. */
    void read(Slice slice) throws IOException {
      Jar jar = slice.jar;
      ZipDirectory zip = jar.zip;
      if (open != jar || in == null) {
        close();
        open = jar;
        in = new EntryStream(zip, zip.dataEnd / 4);
      }
      for (int entry = slice.from; entry < slice.to && !failed; entry++) {
        boolean plain = zip.isPlainClass(entry);
        if (zip.size(entry) == 0 && !zip.name(entry).endsWith(".class")) {
          continue;
        }
        in.moveTo(entry);
        String oddName = withLinks && !plain ? jar.classNameAt(entry) : null;
        if (!withLinks || (oddName == null && !plain)) {
          in.verify(buffer);
          continue;
        }
        int size = jar.checkedSize(entry);
        grow(size + EntryStream.SPARE_ROOM);
        for (int read = 0; read < size; ) {
          read += in.read(buffer, read, buffer.length - read);
        }
        if (header.read(buffer, size)
            && (plain ? zip.isFileOf(entry, header) : header.name().equals(oddName))) {
          types.addAll(header, buffer, jar, entry);
        } else {
          doubtful.add(Objects.requireNonNull(jar.classNameAt(entry)));
          types.heap += zip.nameLength(entry);
        }
        ClassLinks.checkHeap(types.heap);
      }
    }

    private void grow(int size) {
      buffer = buffer.length >= size ? buffer : new byte[size + Math.min(size, 1 << 16)];
    }

    void close() {
      if (in != null) {
        in.close();
      }
    }
  }
}
