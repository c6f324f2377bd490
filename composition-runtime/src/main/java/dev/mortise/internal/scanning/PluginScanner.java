package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.concurrent.Parallel;
import dev.mortise.internal.discovery.BytecodeScan;
import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Scans the bytecode of plug-ins. Starting a scan is costly, so those with no class in common share
 * one.
 */
final class PluginScanner {
  /** Receives what was found in a plug-in. */
  interface Results {
    void accept(LoadedPlugin plugin, PartIndex index);
  }

  /** A plug-in to scan. */
  private static final class Job {
    final LoadedPlugin plugin;
    Set<String> classes = Set.of();
    Set<String> skippable = Set.of();

    Job(LoadedPlugin plugin) {
      this.plugin = plugin;
    }

    /**
     * Its dependencies' classes are scanned with it, and must not hide another plug-in's classes.
     */
    boolean needsOwnScan() {
      return !plugin.loader.sharing.dependencies.isEmpty();
    }
  }

  /** Bounds the memory of one scan. */
  private static final int MOST_CLASSES = 20_000;

  private final Results results;
  private final List<Job> group = new ArrayList<>();
  private final Set<String> classesOfGroup = new HashSet<>();

  private PluginScanner(Results results) {
    this.results = results;
  }

  /** Passes on the result for each plug-in, dependencies first, or records its failure. */
  static void scan(List<LoadedPlugin> plugins, Results results) {
    List<Job> jobs = new ArrayList<>();
    for (LoadedPlugin plugin : plugins) {
      jobs.add(new Job(plugin));
    }
    new Parallel<>(jobs) {
      @Override
      protected void work(Job job) {
        check(job);
      }
    }.runAll();
    PluginScanner scanner = new PluginScanner(results);
    for (Job job : jobs) {
      if (job.plugin.failure == null) {
        scanner.add(job);
      }
    }
    scanner.flush();
  }

  private static void check(Job job) {
    try {
      job.classes = job.plugin.loader.archive.classNames();
      if (job.needsOwnScan()) {
        job.plugin.loader.archive.verify();
      } else {
        job.skippable = SkippableClasses.of(job.plugin.loader.archive, job.classes);
      }
    } catch (IOException | RuntimeException e) {
      job.plugin.failure = BadPlugin.unreadable(e);
    }
  }

  private void add(Job job) {
    if (job.needsOwnScan()
        || classesOfGroup.size() > MOST_CLASSES
        || !Collections.disjoint(classesOfGroup, job.classes)) {
      flush();
    }
    group.add(job);
    classesOfGroup.addAll(job.classes);
    if (job.needsOwnScan()) {
      flush();
    }
  }

  private void flush() {
    if (!group.isEmpty()) {
      scanTogether(group);
    }
    // What is left has needed a bystander after all, or has met a failure that may be another's.
    for (Job job : group) {
      job.skippable = Set.of();
      Throwable failure = scanTogether(new ArrayList<>(List.of(job)));
      if (failure != null) {
        job.plugin.failure = BadPlugin.unreadable(failure);
      }
    }
    group.clear();
    classesOfGroup.clear();
  }

  /** Takes the plug-ins that it has read off the list, and returns what stopped it, if anything. */
  private @Nullable Throwable scanTogether(List<Job> jobs) {
    // ClassGraph gives up on an interrupted thread, which is no fault of the plug-ins.
    boolean interrupted = Thread.interrupted();
    try (ScanFile file = new ScanFile(jobs.get(0).plugin.loader.archive.folder);
        BytecodeScan scan = fill(file, jobs).scan()) {
      for (Iterator<Job> each = jobs.iterator(); each.hasNext(); ) {
        Job job = each.next();
        PartIndex index = interpret(job, scan);
        if (index != null) {
          results.accept(job.plugin, index);
          each.remove();
        }
      }
      return null;
    } catch (IOException | RuntimeException | LinkageError | StackOverflowError e) {
      return e;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static ScanFile fill(ScanFile file, List<Job> jobs) throws IOException {
    for (Job job : jobs) {
      file.add(job.plugin.loader.archive, job.classes, job.skippable);
      for (PluginClassLoader dependency : job.plugin.loader.sharing.dependencies) {
        file.add(dependency.archive, dependency.archive.classNames(), Set.of());
      }
    }
    return file;
  }

  /** Returns null if a declaration names a bystander, as the type of an exported field may. */
  private static @Nullable PartIndex interpret(Job job, BytecodeScan scan) throws IOException {
    PluginClassLoader loader = job.plugin.loader;
    Interpreter interpreter = Interpreter.scanning(scan, job.classes, loader);
    List<Part> parts = new ArrayList<>();
    List<String> damaged = new ArrayList<>();
    for (String name : job.classes) {
      if (job.skippable.contains(name)) {
        continue;
      }
      if (scan.hasRead(name)) {
        Part part = interpreter.discover(TypeRef.named(name, loader), loader.origin());
        if (part != null) {
          parts.add(part);
        }
      } else if (isDamaged(name, loader.archive)) {
        damaged.add(name);
      }
    }
    if (!Collections.disjoint(job.skippable, interpreter.consultedClasses())) {
      return null;
    }
    job.plugin.damagedClasses = damaged;
    return new PartIndex(
        PartIndex.VERSION,
        loader.archive.fingerprint(),
        PartReader.externalsOf(loader).digests(interpreter.externalClasses()),
        parts);
  }

  /**
   * Tells a broken class file from a sound one that a library keeps as data, under another path.
   */
  private static boolean isDamaged(String className, PluginArchive archive) throws IOException {
    byte[] bytes = archive.read(TypeRef.entryOf(className));
    return bytes == null
        || bytes.length < 64
        || ByteBuffer.wrap(bytes).getInt() != 0xcafebabe
        || mentions(bytes, className)
        || !mentions(bytes, className.substring(className.lastIndexOf('.') + 1));
  }

  static boolean mentions(byte[] classFile, String className) {
    return new String(classFile, StandardCharsets.UTF_8).contains(className.replace('.', '/'));
  }
}
