package dev.mortise.plugin;

import dev.mortise.internal.archive.FileNames;
import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.concurrent.Parallel;
import dev.mortise.internal.descriptor.Descriptor;
import dev.mortise.internal.watch.ScratchFiles;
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
import org.jspecify.annotations.Nullable;

/**
 * The entries of the plug-in folder, as they were last read. Only the thread whose turn it is
 * changes them; the lock is for the watcher, which looks without one.
 */
final class FolderContents {
  final Map<Path, FolderEntry> entries = new LinkedHashMap<>();

  /** Why the folder could not be listed last time. */
  @Nullable Problem unreadable;

  private final Settings settings;
  private final PrivateFolder copies;

  FolderContents(Settings settings, PrivateFolder copies) {
    this.settings = settings;
    this.copies = copies;
  }

  /** Reads the cued entries, or all if there are none, and returns whether anything has changed. */
  synchronized boolean read(ReadTrigger trigger, Set<Path> cued) {
    // An event on anything else, such as the link that Kubernetes swaps, may affect every entry.
    boolean onlyCued = !cued.isEmpty() && unreadable == null;
    List<Path> paths = new ArrayList<>();
    for (Path path : cued) {
      if (!ScratchFiles.includes(path)) {
        paths.add(path);
        onlyCued &= Files.exists(path);
      }
      onlyCued &= !Files.isSymbolicLink(path);
    }
    boolean changed = false;
    if (!onlyCued) {
      String before = String.valueOf(unreadable);
      paths = list();
      changed = !before.equals(String.valueOf(unreadable));
      // A failed listing is not "all removed".
      changed |= unreadable == null && keepOnly(paths, trigger, cued);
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
      for (Path path : listFolder()) {
        FolderEntry entry = entries.get(path);
        if (entry == null ? mayBePlugin(path) : entry.seemsChanged()) {
          return true;
        }
        known += entry == null ? 0 : 1;
      }
      return known != entries.size();
    } catch (IOException | DirectoryIteratorException unreadableNow) {
      return false;
    }
  }

  private static boolean mayBePlugin(Path path) {
    return FileNames.isArchive(FileNames.of(path)) || Files.isDirectory(path);
  }

  private List<Path> listFolder() throws IOException {
    List<Path> paths = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(settings.folder())) {
      for (Path path : stream) {
        if (entries.containsKey(path) || !ScratchFiles.includes(path)) {
          paths.add(path);
        }
      }
    }
    return paths;
  }

  private List<Path> list() {
    try {
      List<Path> paths = listFolder();
      unreadable = null;
      return paths;
    } catch (IOException | DirectoryIteratorException e) {
      String why =
          e instanceof NoSuchFileException
              ? "It does not exist."
              : e instanceof NotDirectoryException
                  ? "It is not a folder."
                  : "It cannot be listed: " + e + ".";
      unreadable =
          Problem.builder(
                  ProblemCode.FOLDER_UNREADABLE,
                  settings.folder().toString(),
                  why + (entries.isEmpty() ? "" : " Its plug-ins stay as they were."))
              .build();
      return List.of();
    }
  }

  private boolean keepOnly(List<Path> paths, ReadTrigger trigger, Set<Path> cued) {
    Map<Path, FolderEntry> gone = new HashMap<>(entries);
    for (Path path : paths) {
      gone.remove(path);
    }
    boolean any = false;
    for (FolderEntry entry : gone.values()) {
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
      entryOf(path);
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
    if (entry == null && mayBePlugin(path)) {
      entry = new FolderEntry(path, settings, copies);
      entries.put(path, entry);
    }
    return entry;
  }

  /** Returns whether some entry was still being written at the last look. */
  synchronized boolean isUnsettled() {
    for (FolderEntry entry : entries.values()) {
      if (entry.unsettled && unreadable == null) {
        return true;
      }
    }
    return false;
  }

  /** Returns the highest sound version of each plug-in. */
  Map<String, PluginFile> best() {
    Map<String, PluginFile> best = new HashMap<>();
    for (FolderEntry entry : entries.values()) {
      PluginFile file = entry.sound;
      if (file != null && file.failure == null) {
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
    for (FolderEntry entry : entries.values()) {
      PluginFile file = entry.sound;
      if (file != null
          && file.failure == null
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
  }
}
