package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.archive.WorkFile;
import dev.mortise.internal.discovery.BytecodeScan;
import dev.mortise.internal.index.JarWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipOutputStream;

/**
 * A temporary, uncompressed jar of just the classes to scan, as their loaders see them. So the
 * scanner meets no manifest, no versioned class, and no entry that has not been checked.
 */
final class ScanFile implements AutoCloseable {
  private final Path path;
  private final ZipOutputStream out;

  ScanFile(PrivateFolder folder) throws IOException {
    path = folder.newFile();
    out = new ZipOutputStream(WorkFile.open(path, folder));
  }

  void add(String entryName, byte[] bytes) throws IOException {
    out.putNextEntry(JarWriter.stored(entryName, bytes));
    out.write(bytes);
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
