package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.archive.CommonLibraries;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.concurrent.Parallel;
import dev.mortise.internal.discovery.BytecodeScan;
import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.discovery.LookAlikes;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.model.ClassWarning;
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
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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
  private record Job(LoadedPlugin plugin, ScanSelection classes) {
    /** Its dependencies' classes are scanned with it, and their contracts must be known by then. */
    boolean needsOwnScan() {
      return !plugin.loader.sharing.dependencies.isEmpty();
    }
  }

  /** Bounds the heap of a scan that plug-ins share. */
  private static final long MOST_HEAP = Math.min(96 << 20, Runtime.getRuntime().maxMemory() / 4);

  private final Results results;
  private final List<Job> group = new ArrayList<>();
  private final Set<String> classesOfGroup = new HashSet<>();
  private long heapOfGroup;

  private PluginScanner(Results results) {
    this.results = results;
  }

  /** Passes on the result for each plug-in, dependencies first, or records its failure. */
  static void scan(List<LoadedPlugin> plugins, Results results) {
    Map<LoadedPlugin, Job> jobs = new ConcurrentHashMap<>();
    List<PluginArchive> archives = new ArrayList<>();
    for (LoadedPlugin plugin : plugins) {
      archives.add(plugin.loader.archive);
    }
    CommonLibraries common = new CommonLibraries(archives);
    new Parallel<>(plugins) {
      @Override
      protected void work(LoadedPlugin plugin) {
        try {
          jobs.put(plugin, new Job(plugin, new ScanSelection(plugin.loader, common)));
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
          plugin.failure = BadPlugin.unreadable(e);
        }
      }
    }.runAll();
    PluginScanner scanner = new PluginScanner(results);
    for (LoadedPlugin plugin : plugins) {
      Job job = jobs.remove(plugin);
      if (job != null) {
        scanner.add(job);
      }
    }
    scanner.flush();
  }

  private void add(Job job) {
    if (job.needsOwnScan()
        || heapOfGroup + job.classes.heap > MOST_HEAP
        || !Collections.disjoint(classesOfGroup, job.classes.selected.keySet())) {
      flush();
    }
    group.add(job);
    classesOfGroup.addAll(job.classes.selected.keySet());
    heapOfGroup += job.classes.heap;
    if (job.needsOwnScan()) {
      flush();
    }
  }

  private void flush() {
    if (group.size() > 1) {
      scanTogether(group);
    }
    // What is left needs more of its classes after all, or has met a failure that may be another's.
    for (Job job : group) {
      List<Job> alone = new ArrayList<>(List.of(job));
      while (!alone.isEmpty() && job.plugin.failure == null) {
        Throwable failure = scanTogether(alone);
        job.plugin.failure = failure == null ? job.plugin.failure : BadPlugin.unreadable(failure);
      }
    }
    group.clear();
    classesOfGroup.clear();
    heapOfGroup = 0;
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
    } catch (IOException
        | RuntimeException
        | LinkageError
        | StackOverflowError
        | OutOfMemoryError e) {
      return e;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static ScanFile fill(ScanFile file, List<Job> jobs) throws IOException {
    for (Job job : jobs) {
      job.classes.addTo(file);
    }
    return file;
  }

  /** Returns null if a declaration names a class that was left out, as an exported field's may. */
  private static @Nullable PartIndex interpret(Job job, BytecodeScan scan) throws IOException {
    PluginClassLoader loader = job.plugin.loader;
    Interpreter interpreter = Interpreter.scanning(scan, job.classes::isOwn, loader);
    List<Part> parts = new ArrayList<>();
    List<TypeRef> others = new ArrayList<>(0);
    for (String name : job.classes.candidates) {
      Part part =
          scan.hasRead(name)
              ? interpreter.discover(TypeRef.named(name, loader), loader.origin())
              : null;
      if (part != null) {
        parts.add(part);
      } else if (scan.hasRead(name)) {
        others.add(TypeRef.named(name, loader));
      }
    }
    interpreter.embed(parts, others);
    dropLookAlikesOfOwnContainer(parts, loader.archive);
    List<ClassWarning> warnings =
        others.isEmpty() ? List.of() : warningsOfOwn(others, parts, interpreter, loader.archive);
    if (job.classes.select(interpreter.consultedClasses())) {
      return null;
    }
    List<String> damaged = new ArrayList<>();
    for (String name : job.classes.selected.keySet()) {
      if (job.classes.isOwn(name) && !scan.hasRead(name) && isDamaged(name, loader.archive)) {
        damaged.add(name);
      }
    }
    job.plugin.damagedClasses = damaged;
    job.classes.externals.addAll(interpreter.externalClasses());
    return new PartIndex(
        PartIndex.VERSION,
        loader.archive.fingerprint(),
        PartReader.externalsOf(loader).digests(job.classes.externals, false),
        parts,
        warnings);
  }

  /** A part may have the container that its plug-in starts inject it. */
  private static void dropLookAlikesOfOwnContainer(List<Part> parts, PluginArchive archive)
      throws IOException {
    boolean any = false;
    for (Part part : parts) {
      for (String warning : part.warnings) {
        any |= warning.contains(LookAlikes.NO_EFFECT);
      }
    }
    if (any
        && new OwnCode(archive, parts.stream().map(part -> part.type.name).toList())
            .startsAnotherContainer()) {
      parts.replaceAll(
          part -> {
            Part.Draft quiet = part.toDraft();
            quiet.identity = part.identity;
            quiet.warnings.removeIf(warning -> warning.contains(LookAlikes.NO_EFFECT));
            return quiet.build();
          });
    }
  }

  /**
   * Leaves out what a library declares, and what is meant for a container that the plug-in starts.
   */
  private static List<ClassWarning> warningsOfOwn(
      List<TypeRef> others, List<Part> parts, Interpreter interpreter, PluginArchive archive)
      throws IOException {
    List<ClassWarning> warnings =
        new ArrayList<>(interpreter.warningsOfOthers(others, parts, false));
    if (!warnings.isEmpty()) {
      OwnCode own =
          new OwnCode(
              archive,
              parts.isEmpty()
                  ? others.stream().map(type -> type.name).toList()
                  : parts.stream().map(part -> part.type.name).toList());
      warnings.removeIf(
          warning ->
              !own.contains(warning.className()) && !warning.message().startsWith("@org.pf4j."));
      if (warnings.stream().anyMatch(ClassWarning::onlyInPlugins) && own.startsAnotherContainer()) {
        warnings.removeIf(ClassWarning::onlyInPlugins);
      }
    }
    return warnings;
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
