package dev.mortise.internal.archive;

import dev.mortise.report.ProblemCode;
import java.util.zip.ZipException;

/**
 * How large a plug-in may be.
 *
 * @param bytes the size of its file or folder
 * @param unpackedBytes the size of all its entries, those of nested jars included
 */
public record Limits(long bytes, long unpackedBytes, int entries) {
  public static final Limits DEFAULT = new Limits(1L << 30, 4L << 30, 500_000);

  /** Each library takes one of the host's file descriptors. */
  private static final int MOST_LIBRARIES = 2_000;

  void checkBytes(long actual) throws BadPlugin {
    check(actual, bytes, " bytes");
  }

  void checkUnpacked(long actual) throws BadPlugin {
    check(actual, unpackedBytes, " bytes unpacked");
  }

  void checkEntries(long actual) throws BadPlugin {
    check(actual, entries, " entries");
  }

  void checkLibraries(int actual) throws BadPlugin {
    check(actual, MOST_LIBRARIES, " libraries");
  }

  /**
   * Refuses to read what would take more than a third of the heap, so that the host and the other
   * plug-ins keep the rest. The cause of the exception is what to report.
   */
  public static void checkHeap(long estimate, String what) throws ZipException {
    long heap = Runtime.getRuntime().maxMemory();
    if (estimate > heap / 3 || estimate < 0) {
      ZipException tooLarge = new ZipException(what + " is too large for the heap");
      tooLarge.initCause(
          new BadPlugin(
              ProblemCode.PLUGIN_TOO_LARGE,
              "Reading "
                  + what
                  + " would take about "
                  + (estimate >> 20)
                  + " MiB, and a plug-in may take a third of the host's heap of "
                  + (heap >> 20)
                  + " MiB. Make it smaller, or raise -Xmx."));
      throw tooLarge;
    }
  }

  private static void check(long actual, long most, String unit) throws BadPlugin {
    if (actual > most || actual < 0) {
      throw new BadPlugin(
          ProblemCode.PLUGIN_TOO_LARGE,
          "It has more than " + most + unit + ", which is the host's limit.");
    }
  }
}
