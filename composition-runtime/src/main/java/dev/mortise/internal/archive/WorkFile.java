package dev.mortise.internal.archive;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** Writes a file in the private folder, and blames a failure on that folder, not on the plug-in. */
public final class WorkFile extends FileOutputStream {
  private final PrivateFolder folder;

  private WorkFile(Path file, PrivateFolder folder) throws IOException {
    super(file.toFile());
    this.folder = folder;
  }

  public static OutputStream open(Path file, PrivateFolder folder) throws IOException {
    try {
      return new BufferedOutputStream(new WorkFile(file, folder), 1 << 16);
    } catch (IOException e) {
      throw folder.unusable(e);
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      super.write(bytes, offset, length);
    } catch (IOException e) {
      throw folder.unusable(e);
    }
  }
}
