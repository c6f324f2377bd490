package dev.mortise.internal.loading;

import dev.mortise.internal.discovery.BytecodeScan;
import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Scans the bytecode of plug-ins. Starting a scan is costly, so those with no class in common share
 * one.
 */
final class PluginScanner {
  /** Bounds the memory of one scan. */
  private static final int MOST_CLASSES = 20_000;

  private final BiConsumer<LoadedPlugin, PartIndex> results;
  private final Map<LoadedPlugin, Set<String>> group = new LinkedHashMap<>();
  private final Map<LoadedPlugin, List<Path>> paths = new HashMap<>();
  private final Set<String> classesOfGroup = new HashSet<>();

  private PluginScanner(BiConsumer<LoadedPlugin, PartIndex> results) {
    this.results = results;
  }

  /** Passes on the result for each plug-in, in order, or records its failure. */
  static void scan(List<LoadedPlugin> plugins, BiConsumer<LoadedPlugin, PartIndex> results) {
    PluginScanner scanner = new PluginScanner(results);
    for (LoadedPlugin plugin : plugins) {
      scanner.add(plugin);
    }
    scanner.flush();
  }

  private void add(LoadedPlugin plugin) {
    try {
      List<Path> roots = new ArrayList<>(rootsOf(plugin.loader));
      for (PluginClassLoader dependency : plugin.loader.sharing.dependencies) {
        roots.addAll(rootsOf(dependency));
      }
      paths.put(plugin, roots);
    } catch (IOException | RuntimeException e) {
      plugin.failure = BadPlugin.unreadable(e);
      return;
    }
    Set<String> classes = plugin.loader.archive.classNames();
    // Its dependencies' jars are scanned with it, and must not hide another plug-in's classes.
    boolean alone = !plugin.loader.sharing.dependencies.isEmpty();
    if (alone
        || classesOfGroup.size() > MOST_CLASSES
        || !Collections.disjoint(classesOfGroup, classes)) {
      flush();
    }
    group.put(plugin, classes);
    classesOfGroup.addAll(classes);
    if (alone) {
      flush();
    }
  }

  private static List<Path> rootsOf(PluginClassLoader loader) throws IOException {
    // ClassGraph passes over what it cannot read, and trusts the sizes that entries claim.
    loader.archive.verify();
    return loader.archive.scanPaths();
  }

  private void flush() {
    List<LoadedPlugin> left = new ArrayList<>(group.keySet());
    if (left.size() > 1) {
      scanTogether(left);
    }
    for (LoadedPlugin plugin : left) {
      Throwable failure = scanTogether(new ArrayList<>(List.of(plugin)));
      if (failure != null) {
        plugin.failure = BadPlugin.unreadable(failure);
      }
    }
    group.clear();
    classesOfGroup.clear();
  }

  /** Takes the plug-ins that it has read off the list, and returns what stopped it, if anything. */
  private @Nullable Throwable scanTogether(List<LoadedPlugin> plugins) {
    List<Path> roots = new ArrayList<>();
    for (LoadedPlugin plugin : plugins) {
      roots.addAll(paths.getOrDefault(plugin, List.of()));
    }
    // ClassGraph gives up on an interrupted thread, which is no fault of the plug-ins.
    boolean interrupted = Thread.interrupted();
    try (BytecodeScan scan = BytecodeScan.ofPaths(roots)) {
      while (!plugins.isEmpty()) {
        results.accept(plugins.get(0), interpret(plugins.get(0), scan));
        plugins.remove(0);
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

  private PartIndex interpret(LoadedPlugin plugin, BytecodeScan scan) throws IOException {
    PluginClassLoader loader = plugin.loader;
    Set<String> classes = group.getOrDefault(plugin, Set.of());
    Interpreter interpreter = Interpreter.scanning(scan, new HashSet<>(classes), loader);
    List<Part> parts = new ArrayList<>();
    List<String> damaged = new ArrayList<>();
    for (String name : classes) {
      if (scan.hasRead(name)) {
        Part part = interpreter.discover(TypeRef.named(name, loader), loader.origin());
        if (part != null) {
          parts.add(part);
        }
      } else if (isDamaged(name, loader.archive)) {
        damaged.add(name);
      }
    }
    plugin.damagedClasses = damaged;
    return new PartIndex(
        loader.archive.fingerprint(),
        PartReader.externalsOf(loader).digests(interpreter.externalClasses()),
        parts);
  }

  /**
   * Tells a broken class file from a sound one that a library keeps as data, under another path.
   */
  private static boolean isDamaged(String className, PluginArchive archive) throws IOException {
    byte[] bytes = archive.read(PluginClassLoader.entryOf(className));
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
