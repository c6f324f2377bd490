package dev.mortise.internal.watch;

import java.nio.file.Path;
import java.util.Locale;

/** Tells the files whose coming and going means nothing. */
public final class ScratchFiles {
  private ScratchFiles() {}

  /** Returns whether a name is that of a hidden, temporary or backup file, or the system's own. */
  public static boolean includes(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.startsWith(".")
        || name.startsWith("~")
        || name.endsWith("~")
        || name.endsWith(".tmp")
        || name.endsWith(".part")
        || name.equals("lost+found")
        || name.equals("__macosx");
  }
}
