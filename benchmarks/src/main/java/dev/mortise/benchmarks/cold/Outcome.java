package dev.mortise.benchmarks.cold;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Prints what a run has found. On its own, it is the empty JVM. */
public final class Outcome {
  private Outcome() {}

  public static void main(String[] arguments) throws IOException {
    print(0);
  }

  static void print(long result) throws IOException {
    System.out.println("result " + result);
    File status = new File("/proc/self/status");
    if (status.exists()) {
      try (InputStream in = new FileInputStream(status)) {
        String text = new String(in.readNBytes(4096), StandardCharsets.ISO_8859_1);
        int start = text.indexOf("VmHWM:") + "VmHWM:".length();
        System.out.println("peakKiB " + text.substring(start, text.indexOf("kB", start)).strip());
      }
    }
  }

  static Class<? extends Task> part(int number) throws ClassNotFoundException {
    return Class.forName("app.Part" + number, false, Outcome.class.getClassLoader())
        .asSubclass(Task.class);
  }
}
