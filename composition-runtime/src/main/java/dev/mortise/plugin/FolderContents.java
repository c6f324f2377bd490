package dev.mortise.plugin;

import dev.mortise.internal.loading.BadPlugin;
import dev.mortise.internal.loading.Descriptor;
import dev.mortise.internal.loading.PluginArchive;
import dev.mortise.internal.loading.PrivateFolder;
import dev.mortise.internal.watch.FolderWatcher;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * What is in the plug-in folder: for each entry its last sound content, and what is wrong with it
 * now.
 */
final class FolderContents {
  /** Why the folder is being read. */
  enum Occasion {
    START,
    REFRESH,
    WATCH
  }

  /** An entry of the folder. */
  static final class Entry {
    final Path path;
    @Nullable Stamp stamp;

    /** It stays while a newer content is incomplete or bad, so that the old version serves on. */
    @Nullable PluginFile sound;

    @Nullable Problem damage;

    Entry(Path path) {
      this.path = path;
    }

    Descriptor describedByName() {
      return Descriptor.ofFileName(String.valueOf(path.getFileName()));
    }
  }

  /**
   * Nothing marks a folder as whole, so the watcher waits until nobody has written to it for this
   * long.
   */
  private static final long FOLDER_QUIET_MILLIS = 500;

  private static final int MOST_COPIES = 3;

  final Map<Path, Entry> entries = new LinkedHashMap<>();

  /** Why the folder could not be listed last time. */
  @Nullable Problem unreadable;

  private final Settings settings;
  private final PrivateFolder copies;

  FolderContents(Settings settings, PrivateFolder copies) {
    this.settings = settings;
    this.copies = copies;
  }

  /** Reads the cued entries, or all if there are none, and returns whether anything has changed. */
  boolean read(Occasion occasion, Set<Path> cued) {
    // An event on anything else, such as the link that Kubernetes swaps, may affect every entry.
    boolean onlyCued = !cued.isEmpty() && unreadable == null;
    List<Path> paths = new ArrayList<>();
    for (Path path : cued) {
      if (!FolderWatcher.isScratch(path)) {
        paths.add(path);
        onlyCued &= Files.exists(path);
      }
      onlyCued &= !Files.isSymbolicLink(path);
    }
    boolean changed = false;
    if (!onlyCued) {
      Problem before = unreadable;
      paths = list();
      changed = (before == null) != (unreadable == null);
      // A failed listing is not "all removed".
      changed |= unreadable == null && keepOnly(paths);
    }
    for (Path path : paths) {
      changed |= read(path, occasion, cued.contains(path));
    }
    return changed;
  }

  private List<Path> list() {
    List<Path> paths = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(settings.folder())) {
      for (Path path : stream) {
        if (entries.containsKey(path) || !FolderWatcher.isScratch(path)) {
          paths.add(path);
        }
      }
      unreadable = null;
      return paths;
    } catch (IOException | DirectoryIteratorException e) {
      String why =
          e instanceof NoSuchFileException
              ? "It does not exist."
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

  private boolean keepOnly(List<Path> paths) {
    Set<Path> gone = new HashSet<>(entries.keySet());
    for (Path path : paths) {
      gone.remove(path);
    }
    for (Path path : gone) {
      replace(entries.remove(path), null);
    }
    return !gone.isEmpty();
  }

  private boolean read(Path path, Occasion occasion, boolean cued) {
    Entry entry = entries.get(path);
    if (entry == null && !isArchiveName(path) && !Files.isDirectory(path)) {
      return false;
    }
    entry = entry != null ? entry : new Entry(path);
    PluginFile before = entry.sound;
    Problem damageBefore = entry.damage;
    try {
      if (!update(entry, occasion, cued)) {
        return false;
      }
      entry.damage = null;
    } catch (BadPlugin bad) {
      entry.damage = bad.toProblem(originOf(entry));
    } catch (IOException | RuntimeException e) {
      // The cause may pass, as a full disk does, though the file stays the same.
      entry.stamp = e instanceof ZipException ? entry.stamp : null;
      if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
        return false;
      }
      entry.damage = BadPlugin.unreadable(e).toProblem(originOf(entry));
    }
    entries.put(path, entry);
    return entry.sound != before
        || !String.valueOf(entry.damage).equals(String.valueOf(damageBefore));
  }

  private static boolean isArchiveName(Path path) {
    String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
    return name.endsWith(".jar") || name.endsWith(".zip");
  }

  private static Origin originOf(Entry entry) {
    return Origin.ofPlugin(
        entry.sound != null ? entry.sound.id() : entry.describedByName().id(),
        String.valueOf(entry.path.getFileName()));
  }

  /**
   * Returns whether the entry was read; false if it is known to be unchanged, or is still being
   * written.
   */
  private boolean update(Entry entry, Occasion occasion, boolean cued)
      throws BadPlugin, IOException {
    Stamp stamp = Stamp.of(entry.path, settings.limits());
    Stamp known = entry.stamp;
    if (known != null && known.isSameAs(stamp)) {
      boolean doubtful =
          known.isRacy() || (known.canBeForged() && (cued || occasion == Occasion.REFRESH));
      entry.stamp = stamp;
      if (!doubtful
          || (entry.damage == null
              && entry.sound != null
              && stamp.attributes.isRegularFile()
              && entry.sound.archive.hasSameContentAs(entry.path))) {
        return false;
      }
    }
    if (stamp.attributes.isDirectory()
        && occasion == Occasion.WATCH
        && stamp.isYoungerThan(FOLDER_QUIET_MILLIS)) {
      return false;
    }
    for (int attempt = 1; ; attempt++) {
      entry.stamp = stamp;
      PluginArchive archive =
          PluginArchive.copyOf(
              entry.path, stamp.attributes, copies, settings.limits(), settings.trust());
      try {
        Stamp after =
            occasion == Occasion.START && !stamp.isYoungerThan(FOLDER_QUIET_MILLIS)
                ? stamp
                : Stamp.of(entry.path, settings.limits());
        if (after.isSameAs(stamp)) {
          admit(entry, archive, occasion);
          return true;
        }
        if (attempt == MOST_COPIES) {
          throw new IOException("it keeps changing, and may still be being written");
        }
        stamp = after;
      } finally {
        archive.release();
      }
    }
  }

  private void admit(Entry entry, PluginArchive archive, Occasion occasion)
      throws BadPlugin, IOException {
    if (entry.sound != null && entry.sound.archive.hasSameContentAs(archive)) {
      return;
    }
    archive.open(settings.limits(), settings.trust());
    // What may replace a working version is checked whole; at start, each class is checked as it is
    // read.
    if (occasion != Occasion.START) {
      archive.verify();
    }
    PluginFile file =
        new PluginFile(
            entry.path, Descriptor.of(archive, String.valueOf(entry.path.getFileName())), archive);
    archive.retain();
    replace(entry, file);
  }

  private static void replace(@Nullable Entry entry, @Nullable PluginFile file) {
    if (entry != null) {
      if (entry.sound != null) {
        entry.sound.archive.release();
      }
      entry.sound = file;
    }
  }

  /** Returns the highest sound version of each plug-in. */
  Map<String, PluginFile> best() {
    Map<String, PluginFile> best = new HashMap<>();
    for (Entry entry : entries.values()) {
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

  /** Returns the ids of the plug-ins that a bad file seems to be meant for. */
  Set<String> troubled() {
    Set<String> ids = new HashSet<>();
    for (Entry entry : entries.values()) {
      if (entry.damage != null || (entry.sound != null && entry.sound.failure != null)) {
        ids.add(entry.sound != null ? entry.sound.id() : entry.describedByName().id());
      }
    }
    return ids;
  }

  void close() {
    for (Entry entry : entries.values()) {
      replace(entry, null);
    }
    entries.clear();
  }
}
