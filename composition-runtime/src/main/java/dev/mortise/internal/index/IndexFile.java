package dev.mortise.internal.index;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Stores an index in a jar or class folder, for the build tools. */
public final class IndexFile {
  private IndexFile() {}

  /** Stores the index atomically. What has this index already is left untouched. */
  public static void store(byte[] index, Path jarOrFolder) throws IOException {
    if (Files.isDirectory(jarOrFolder)) {
      inFolder(index, jarOrFolder.resolve(PartIndex.PATH));
    } else {
      inJar(index, jarOrFolder.toRealPath());
    }
  }

  private static void inFolder(byte[] index, Path file) throws IOException {
    if (!Files.isRegularFile(file) || !Arrays.equals(Files.readAllBytes(file), index)) {
      Files.createDirectories(file.getParent());
      Path partial = Files.write(JarWriter.partialOf(file), index);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private static void inJar(byte[] index, Path file) throws IOException {
    try (ZipFile jar = new ZipFile(file.toFile())) {
      if (holds(jar, index)) {
        return;
      }
      if (JarWriter.isSigned(jar)) {
        throw new IOException("It is signed; write the index first, and sign afterwards.");
      }
    }
    try (InputStream in = Files.newInputStream(file)) {
      if (in.read() != 'P') {
        throw new IOException(
            "It starts with a launch script; write the index before adding that.");
      }
    }
    try (JarWriter out = new JarWriter(file)) {
      try (ZipFile jar = new ZipFile(file.toFile())) {
        for (ZipEntry entry : Collections.list(jar.entries())) {
          if (!entry.getName().equals(PartIndex.PATH)) {
            out.copy(jar, entry);
          }
        }
        out.comment(jar.getComment());
      }
      out.add(PartIndex.PATH, index);
      out.commit();
    }
  }

  private static boolean holds(ZipFile jar, byte[] index) throws IOException {
    ZipEntry entry = jar.getEntry(PartIndex.PATH);
    if (entry == null) {
      return false;
    }
    try (InputStream in = jar.getInputStream(entry)) {
      return Arrays.equals(in.readNBytes(index.length + 1), index);
    }
  }
}
