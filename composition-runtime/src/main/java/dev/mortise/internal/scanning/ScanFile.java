package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.archive.WorkFile;
import dev.mortise.internal.discovery.BytecodeScan;
import dev.mortise.internal.index.JarWriter;
import dev.mortise.internal.model.TypeRef;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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

  /** Adds some classes, each from its archive. */
  void add(Map<String, PluginArchive> classes) throws IOException {
    for (Map.Entry<String, PluginArchive> each : classes.entrySet()) {
      String entryName = TypeRef.entryOf(each.getKey());
      byte[] bytes = each.getValue().read(entryName);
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
