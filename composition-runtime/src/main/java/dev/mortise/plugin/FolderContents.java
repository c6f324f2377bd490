package dev.mortise.plugin;

import dev.mortise.internal.archive.FileNames;
import dev.mortise.internal.archive.Folders;
import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.concurrent.Parallel;
import dev.mortise.internal.descriptor.Descriptor;
import dev.mortise.internal.watch.ScratchFiles;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The entries of the plug-in folders, as they were last read. Only the thread whose turn it is
 * changes them; the lock is for the watcher, which looks without one.
 */
final class FolderContents implements Function<String, List<Origin>> {
  private static final long FILLING_MILLIS = 2_000;

  final Map<Path, FolderEntry> entries = new LinkedHashMap<>();

  /** Why each of some folders could not be listed last time. */
  final Map<Path, Problem> unreadable = new LinkedHashMap<>(0);

  /** The files that seem to be meant for the catalog, which does not read them. */
  final List<Problem> ignored = new ArrayList<>(0);

  private volatile List<PluginFile> sound = List.of();

  private final CatalogOptions options;
  private final PrivateFolder copies;

  /** Whether a subfolder is no plug-in so far, but has just been written to. */
  private boolean filling;

  FolderContents(CatalogOptions options, PrivateFolder copies) {
    this.options = options;
    this.copies = copies;
    options.host().neighbours = this;
  }

  /** Returns the plug-ins that have a class, whether or not they run. */
  @Override
  public List<Origin> apply(String className) {
    List<Origin> holders = new ArrayList<>(0);
    for (PluginFile file : sound) {
      if (file.archive.hasClass(className)) {
        holders.add(file.origin);
      }
    }
    return holders;
  }

  /** Reads the cued entries, or all if there are none, and returns whether anything has changed. */
  synchronized boolean read(ReadTrigger trigger, Set<Path> cued) {
    boolean changed = readEntries(trigger, cued);
    if (changed) {
      sound = soundFiles();
    }
    return changed;
  }

  private boolean readEntries(ReadTrigger trigger, Set<Path> cued) {
    // An event on anything else, such as the link that Kubernetes swaps, may affect every entry.
    boolean onlyCued = !cued.isEmpty() && unreadable.isEmpty();
    List<Path> paths = new ArrayList<>();
    for (Path path : cued) {
      if (options.folders().contains(path.getParent())) {
        if (!ScratchFiles.includes(path)) {
          paths.add(path);
          onlyCued &= Files.exists(path) && mayBePlugin(path);
        }
        onlyCued &= !Files.isSymbolicLink(path);
      }
    }
    boolean changed = false;
    if (!onlyCued) {
      String before = String.valueOf(unreadable) + ignored;
      paths = list();
      changed = !before.equals(String.valueOf(unreadable) + ignored);
      changed |= keepOnly(paths, trigger, cued);
    }
    if (trigger == ReadTrigger.START) {
      readFirst(paths);
      return true;
    }
    boolean relinked = false;
    for (Path path : paths) {
      if (read(path, trigger, cued.contains(path))) {
        changed = true;
        relinked |= Files.isSymbolicLink(path);
      }
    }
    // One swap of a link can change many entries, those that were read before it too.
    for (int i = 0; relinked && i < paths.size(); i++) {
      read(paths.get(i), trigger, false);
    }
    return changed;
  }

  /** Returns whether a file has come, gone or changed since it was read. It changes nothing. */
  synchronized boolean seemsChanged() {
    try {
      int known = 0;
      for (Path project : options.projects()) {
        FolderEntry entry = entries.get(project);
        if (entry == null || entry.seemsChanged()) {
          return true;
        }
        known++;
      }
      for (Path folder : options.folders()) {
        for (Path path :
            unreadable.containsKey(folder) ? List.<Path>of() : list(folder, new ArrayList<>())) {
          FolderEntry entry = entries.get(path);
          if (entry == null || entry.seemsChanged()) {
            return true;
          }
          known++;
        }
      }
      return known != entries.size() && unreadable.isEmpty();
    } catch (IOException | DirectoryIteratorException unreadableNow) {
      return false;
    }
  }

  private boolean mayBePlugin(Path path) {
    return Files.isDirectory(path)
        ? !isReserved(path.normalize()) && Folders.mayBePlugin(path)
        : FileNames.isArchive(FileNames.of(path));
  }

  /** One of the catalog's own folders may lie in another. */
  private boolean isReserved(Path subfolder) {
    for (Path folder : options.folders()) {
      if (folder.normalize().startsWith(subfolder)) {
        return true;
      }
    }
    return options.data().root().equals(subfolder);
  }

  /** Returns the entries of a folder that may be plug-ins, and adds the rest to the others. */
  private List<Path> list(Path folder, List<Path> others) throws IOException {
    List<Path> paths = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
      for (Path path : stream) {
        boolean known = entries.containsKey(path);
        if (known && FileNames.isArchive(FileNames.of(path))) {
          paths.add(path);
        } else if (known || !ScratchFiles.includes(path)) {
          if (mayBePlugin(path)) {
            paths.add(path);
          } else {
            filling |= isFilling(path);
            others.add(path);
          }
        }
      }
    }
    return paths;
  }

  /** No event tells of the files that come into a subfolder. */
  private static boolean isFilling(Path path) {
    return Files.isDirectory(path)
        && Math.abs(System.currentTimeMillis() - path.toFile().lastModified()) < FILLING_MILLIS;
  }

  private List<Path> list() {
    List<Path> paths = new ArrayList<>();
    unreadable.clear();
    filling = false;
    List<Path> others = new ArrayList<>(0);
    for (Path folder : options.folders()) {
      try {
        paths.addAll(list(folder, others));
      } catch (IOException | DirectoryIteratorException e) {
        unreadable.put(folder, unreadable(folder, e));
      }
    }
    for (Path project : options.projects()) {
      if (!paths.contains(project)) {
        paths.add(project);
      }
      if (!Files.isDirectory(project)) {
        unreadable.put(
            project,
            Problem.builder(
                    ProblemCode.FOLDER_UNREADABLE,
                    project.toString(),
                    "There is no such project folder. Name the one that has pom.xml or build.gradle.")
                .build());
      }
    }
    ignored.clear();
    if (!others.isEmpty()) {
      ignored.addAll(IgnoredFiles.among(others));
    }
    return paths;
  }

  private Problem unreadable(Path folder, Exception e) {
    boolean hadAny = entries.keySet().stream().anyMatch(path -> folder.equals(path.getParent()));
    String why =
        e instanceof NoSuchFileException
            ? "It does not exist." + (hadAny ? "" : " Create it, or correct the path.")
            : e instanceof NotDirectoryException
                ? "It is not a folder."
                : "It cannot be listed: " + e + ".";

    return Problem.builder(
            ProblemCode.FOLDER_UNREADABLE,
            folder.toString(),
            why + (hadAny ? " Its plug-ins stay as they were." : ""))
        .build();
  }

  private boolean keepOnly(List<Path> paths, ReadTrigger trigger, Set<Path> cued) {
    Map<Path, FolderEntry> gone = new HashMap<>(entries);
    for (Path path : paths) {
      gone.remove(path);
    }
    boolean any = false;
    for (FolderEntry entry : gone.values()) {
      // A failed listing is not "all removed".
      if (unreadable.containsKey(entry.path.getParent())) {
        continue;
      }
      // A poll can fall between a tool's deleting a file and its writing the next; an event has
      // been waited out already.
      if (trigger == ReadTrigger.WATCH && !cued.contains(entry.path) && !entry.unsettled) {
        entry.unsettled = true;
      } else {
        entries.remove(entry.path);
        entry.close();
        any = true;
      }
    }
    return any;
  }

  private void readFirst(List<Path> paths) {
    for (Path path : paths) {
      entries.put(path, new FolderEntry(path, options, copies));
    }
    new Parallel<>(new ArrayList<>(entries.values())) {
      @Override
      protected void work(FolderEntry entry) {
        entry.read(ReadTrigger.START, false);
      }
    }.runAll();
  }

  private boolean read(Path path, ReadTrigger trigger, boolean cued) {
    FolderEntry entry = entryOf(path);
    return entry != null && entry.read(trigger, cued);
  }

  /** Returns the entry of a path, making it if need be; null for a file that is no plug-in. */
  private @Nullable FolderEntry entryOf(Path path) {
    FolderEntry entry = entries.get(path);
    if (entry == null && (options.projects().contains(path) || mayBePlugin(path))) {
      entry = new FolderEntry(path, options, copies);
      entries.put(path, entry);
    }
    return entry;
  }

  /** Returns whether some entry was still being written at the last look. */
  synchronized boolean isUnsettled() {
    for (FolderEntry entry : entries.values()) {
      if (entry.unsettled && !unreadable.containsKey(entry.path.getParent())) {
        return true;
      }
    }
    return filling;
  }

  List<PluginFile> soundFiles() {
    List<PluginFile> files = new ArrayList<>(entries.size());
    for (FolderEntry entry : entries.values()) {
      if (entry.sound != null && entry.sound.failure == null) {
        files.add(entry.sound);
      }
    }
    return files;
  }

  List<PluginFile> refused() {
    List<PluginFile> refused = new ArrayList<>(0);
    for (FolderEntry entry : entries.values()) {
      if (entry.sound != null && entry.sound.refusal != null) {
        refused.add(entry.sound);
      }
    }
    return refused;
  }

  /**
   * Returns whether a refused file of a plug-in beats another; or if that is null, whether there is
   * one.
   */
  boolean hasRefusedAbove(String id, @Nullable PluginFile other) {
    return refused().stream()
        .anyMatch(file -> file.id().equals(id) && (other == null || file.beats(other)));
  }

  /**
   * Returns the highest sound version of each plug-in.
   *
   * @param evenRefused whether refused files count, as far as any change has them tried again
   */
  Map<String, PluginFile> best(boolean evenRefused) {
    Map<String, PluginFile> best = new HashMap<>();
    for (PluginFile file : soundFiles()) {
      if (file.refusal == null || (evenRefused && file.refusal.endsWithAChange())) {
        PluginFile other = best.putIfAbsent(file.id(), file);
        if (other != null && file.beats(other)) {
          best.put(file.id(), file);
        }
      }
    }
    return best;
  }

  /** Returns the highest sound version of one plug-in, but for some files. */
  @Nullable PluginFile bestOf(String id, Set<PluginFile> leftOut) {
    PluginFile best = null;
    for (PluginFile file : soundFiles()) {
      if (file.refusal == null
          && file.id().equals(id)
          && !leftOut.contains(file)
          && (best == null || file.beats(best))) {
        best = file;
      }
    }
    return best;
  }

  /** Returns whether a plug-in's file is still in the folder. */
  boolean holds(PluginFile file) {
    FolderEntry entry = entries.get(file.path);
    return entry != null && entry.sound == file;
  }

  boolean isDamaged(Path path) {
    FolderEntry entry = entries.get(path);
    return entry != null
        && (entry.damage != null || (entry.sound != null && entry.sound.failure != null));
  }

  /** Returns whether any entry is of a plug-in, or has the name that its file had. */
  boolean hasFileOf(String id, String fileName) {
    return entries.values().stream()
        .anyMatch(
            entry ->
                entry.id().equals(id)
                    || (entry.sound == null && FileNames.of(entry.path).equals(fileName)));
  }

  /** Returns where a file of some name is, or would be. */
  Path pathOf(String fileName) {
    return entries.keySet().stream()
        .filter(path -> FileNames.of(path).equals(fileName))
        .findFirst()
        .orElseGet(() -> options.folders().get(0).resolve(fileName));
  }

  /** Returns whether a bad or unfinished entry seems to be meant as a plug-in's next version. */
  boolean promisesSuccessorOf(PluginFile file) {
    String named = Descriptor.ofFileName(file.origin.location()).id();
    for (FolderEntry entry : entries.values()) {
      if ((entry.unsettled
              || entry.damage != null
              || (entry.sound != null && entry.sound.failure != null))
          && (entry.id().equals(file.id()) || entry.describedByName().id().equals(named))) {
        return true;
      }
    }
    return false;
  }

  synchronized void close() {
    for (FolderEntry entry : entries.values()) {
      entry.close();
    }
    entries.clear();
    sound = List.of();
  }
}
