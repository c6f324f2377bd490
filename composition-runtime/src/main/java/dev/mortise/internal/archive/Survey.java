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
  private final Queue<Reader> idle = new ConcurrentLinkedQueue<>();
  private volatile boolean failed;

  private Survey(List<Slice> slices, boolean withLinks) {
    super(slices);
    this.withLinks = withLinks;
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
    Reader first = survey.idle.poll();
    ClassLinks all = first == null ? new ClassLinks() : first.links;
    for (Reader reader : survey.idle) {
      all.addAll(reader.links);
    }
    return all;
  }

  @Override
  protected void work(Slice slice) {
    Reader reader = idle.poll();
    reader = reader != null ? reader : new Reader();
    try {
      for (int entry = slice.from; entry < slice.to && !failed; entry++) {
        reader.read(slice.jar, entry);
      }
    } catch (IOException e) {
      failed = true;
      throw new UncheckedIOException(e);
    } finally {
      idle.add(reader);
    }
  }

  /** The buffers and the findings of one thread. */
  private final class Reader {
    final ClassLinks links = new ClassLinks();

    private final ClassHeader header = new ClassHeader(withLinks ? 1 << 11 : 1);
    private byte[] buffer = new byte[1 << 14];
    private @Nullable Jar open;
    private @Nullable EntryStream in;

    void read(Jar jar, int entry) throws IOException {
      if (open != jar || in == null) {
        close();
        open = jar;
        in = new EntryStream(jar.zip, jar.zip.dataEnd / 4);
      }
      ZipDirectory zip = jar.zip;
      if (zip.size(entry) == 0 && !zip.name(entry).endsWith(".class")) {
        return;
      }
      in.moveTo(entry);
      String oddName = withLinks && !zip.isPlainClass(entry) ? jar.classNameAt(entry) : null;
      if (!withLinks || (oddName == null && !zip.isPlainClass(entry))) {
        in.verify(buffer);
        return;
      }
      int size = jar.checkedSize(entry);
      in.readNBytes(grown(size), 0, size);
      if (header.read(buffer, size)
          && (oddName == null ? zip.isFileOf(entry, header) : header.name().equals(oddName))) {
        if (!header.supertypes.isEmpty() || !header.annotations.isEmpty()) {
          links.add(header.name(), header);
        }
      } else {
        links.addDoubtful(Objects.requireNonNull(jar.classNameAt(entry)));
      }
    }

    private byte[] grown(int size) {
      buffer = buffer.length >= size ? buffer : new byte[size + Math.min(size, 1 << 16)];
      return buffer;
    }

    void close() {
      if (in != null) {
        in.close();
      }
    }
  }
}
