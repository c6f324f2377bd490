package dev.mortise.plugin;

import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.archive.Folders;
import dev.mortise.internal.archive.ProjectOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What tells, without reading it, whether a file or folder may have changed. */
final class Stamp {
  /** A write this soon after a change can leave every time stamp as it was. */
  private static final long TICK_MILLIS = 50;

  private static final long COARSE_TICK_MILLIS = 2_000;

  private static final long COMPARED_BYTES_PER_MILLI = 1_000;

  final BasicFileAttributes attributes;

  /** Null for a file. */
  final @Nullable Folders listing;

  private final List<Object> marks = new ArrayList<>(4);
  private final long taken = System.currentTimeMillis();
  private long changed;
  private long bytes;
  private boolean exact = true;

  private Stamp(Path path, CatalogOptions options) throws BadPlugin, IOException {
    attributes = Files.readAttributes(path, BasicFileAttributes.class);
    if (attributes.isDirectory()) {
      listing =
          options.projects().contains(path)
              ? ProjectOutput.list(path, options.limits())
              : Folders.list(path, options.limits());
      // Deleting a file leaves its mark only on the folder.
      for (Path folder : listing.folders) {
        changed = Math.max(changed, Files.getLastModifiedTime(folder).toMillis());
      }
      for (Map.Entry<String, Path> file : listing.files.entrySet()) {
        marks.add(file.getKey());
        mark(file.getValue(), Files.readAttributes(file.getValue(), BasicFileAttributes.class));
      }
    } else {
      listing = null;
      mark(path, attributes);
    }
  }

  static Stamp of(Path path, CatalogOptions options) throws BadPlugin, IOException {
    return new Stamp(path, options);
  }

  private void mark(Path file, BasicFileAttributes basic) throws IOException {
    // The time of the last change to the inode, unlike that of modification, cannot be set back.
    exact &= file.getFileSystem().supportedFileAttributeViews().contains("unix");
    FileTime time =
        exact ? (FileTime) Files.getAttribute(file, "unix:ctime") : basic.lastModifiedTime();
    changed = Math.max(changed, time.toMillis());
    marks.add(time);
    marks.add(basic.lastModifiedTime());
    marks.add(basic.size());
    bytes += basic.size();
    marks.add(Objects.requireNonNullElse(basic.fileKey(), ""));
  }

  /** Returns whether a plain file is surely as it was, at the cost of one system call. */
  boolean stillHoldsFor(Path path) throws IOException {
    if (!exact || !attributes.isRegularFile() || isRacy()) {
      return false;
    }
    Map<String, Object> now =
        Files.readAttributes(path, "unix:ctime,lastModifiedTime,size,fileKey");
    return marks.equals(
        Arrays.asList(
            now.get("ctime"), now.get("lastModifiedTime"), now.get("size"), now.get("fileKey")));
  }

  boolean isSameAs(Stamp other) {
    return marks.equals(other.marks);
  }

  /** Returns whether the content may have changed since, though a later stamp is the same. */
  boolean isRacy() {
    return isYoungerThan(changed % 1_000 == 0 ? COARSE_TICK_MILLIS : TICK_MILLIS);
  }

  /** Returns whether this file system lets a change hide behind the old time stamp. */
  boolean canBeForged() {
    return !exact;
  }

  /**
   * Returns whether it is time to compare the content again, at a rate that a network share bears.
   */
  boolean isDueForComparison() {
    return Math.abs(System.currentTimeMillis() - taken)
        > COARSE_TICK_MILLIS + bytes / COMPARED_BYTES_PER_MILLI;
  }

  /** A time far in the future comes from a skewed clock, and says nothing. */
  boolean isYoungerThan(long millis) {
    return Math.abs(taken - changed) < millis;
  }
}
