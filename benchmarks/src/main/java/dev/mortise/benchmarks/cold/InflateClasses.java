package dev.mortise.benchmarks.cold;

import java.io.BufferedInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;

/** Inflates every class of a plug-in folder on one thread, and counts them. */
public final class InflateClasses {
  private static final byte[] BUFFER = new byte[1 << 16];

  private InflateClasses() {}

  public static void main(String[] arguments) throws IOException {
    long classes = 0;
    for (File file : Objects.requireNonNull(new File(arguments[0]).listFiles())) {
      try (ZipFile jar = new ZipFile(file)) {
        for (ZipEntry entry : Collections.list(jar.entries())) {
          try (InputStream in = jar.getInputStream(entry)) {
            classes += inflate(entry, in);
          }
        }
      }
    }
    Outcome.print(classes);
  }

  private static long inflate(ZipEntry entry, InputStream in) throws IOException {
    long classes = 0;
    if (entry.getName().endsWith(".jar")) {
      ZipInputStream library = new ZipInputStream(new BufferedInputStream(in, 1 << 16));
      for (ZipEntry inner = library.getNextEntry(); inner != null; inner = library.getNextEntry()) {
        classes += inflate(inner, library);
      }
    } else if (entry.getName().endsWith(".class")) {
      while (in.read(BUFFER) >= 0) {
        classes = 1;
      }
    }
    return classes;
  }
}
