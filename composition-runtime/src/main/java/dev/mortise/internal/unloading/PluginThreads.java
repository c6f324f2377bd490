package dev.mortise.internal.unloading;

import dev.mortise.internal.archive.PrivateFolder;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.ObjectName;

/** Finds the threads that keep a plug-in loaded. */
final class PluginThreads {
  static final boolean MAY_BE_VIRTUAL = Runtime.version().feature() >= 21;

  private PluginThreads() {}

  static boolean belongs(Thread thread, StackTraceElement[] stack, ClassLoader loader) {
    // Its own class of thread is not asked, as that may run its code.
    return thread.getClass().getClassLoader() == loader
        || thread.getContextClassLoader() == loader
        || runs(stack, loader);
  }

  static boolean runs(StackTraceElement[] stack, ClassLoader loader) {
    return Arrays.stream(stack)
        .anyMatch(frame -> loader.getName().equals(frame.getClassLoaderName()));
  }

  /**
   * Returns the virtual threads that run code of some loaders, by the loader's name. Only a thread
   * dump lists them; where there is none, the result is empty.
   */
  static Map<String, Set<String>> virtualThreadsOf(Set<String> loaders, PrivateFolder folder) {
    Map<String, Set<String>> threads = new HashMap<>();
    try {
      Path dump = folder.newFile();
      try {
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=HotSpotDiagnostic"),
                "dumpThreads",
                new Object[] {dump.toString(), "TEXT_PLAIN"},
                new String[] {String.class.getName(), String.class.getName()});
        read(dump, loaders, threads);
      } finally {
        PrivateFolder.deleteFile(dump.toFile());
      }
    } catch (IOException | JMException | RuntimeException | LinkageError noDumpHere) {
      // The report then says that there may be one.
    }
    return threads;
  }

  private static void read(Path dump, Set<String> loaders, Map<String, Set<String>> threads)
      throws IOException {
    Pattern heading = Pattern.compile("(#\\d+) \"(.*)\" virtual\\b.*");
    String thread = null;
    try (BufferedReader lines = Files.newBufferedReader(dump)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith("#")) {
          Matcher virtual = heading.matcher(line);
          thread =
              virtual.matches()
                  ? (virtual.group(2).isEmpty() ? virtual.group(1) : virtual.group(2))
                      + " (virtual)"
                  : null;
        }
        for (String loader : thread == null ? Set.<String>of() : loaders) {
          if (line.contains(loader + "//")) {
            threads.computeIfAbsent(loader, unused -> new TreeSet<>()).add(thread);
          }
        }
      }
    }
  }
}
