package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.discovery.BytecodeScan;
import dev.mortise.internal.index.JarWriter;
import dev.mortise.internal.model.TypeRef;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.ZipOutputStream;

/**
 * A temporary, uncompressed jar of just the classes to scan, as their loaders see them. So the
 * scanner meets no manifest, no versioned class, and no entry that has not been checked.
 */
final class ScanFile implements AutoCloseable {
  private final Path path;
  private final ZipOutputStream out;
  private final Set<String> added = new HashSet<>();

  ScanFile(PrivateFolder folder) throws IOException {
    path = folder.newFile();
    out =
        new ZipOutputStream(new BufferedOutputStream(new FileOutputStream(path.toFile()), 1 << 16));
  }

  /** Adds the classes of a plug-in, but for some. Of two with one name, the first counts. */
  void add(PluginArchive archive, Set<String> classes, Set<String> leftOut) throws IOException {
    for (String name : classes) {
      String entryName = TypeRef.entryOf(name);
      byte[] bytes = leftOut.contains(name) || !added.add(name) ? null : archive.read(entryName);
      if (bytes != null) {
        out.putNextEntry(JarWriter.stored(entryName, bytes));
        out.write(bytes);
      }
    }
  }

  BytecodeScan scan() throws IOException {
    out.close();
    return BytecodeScan.ofPaths(List.of(path));
  }

  @Override
  public void close() throws IOException {
    try {
      out.close();
    } finally {
      PrivateFolder.deleteFile(path.toFile());
    }
  }
}
