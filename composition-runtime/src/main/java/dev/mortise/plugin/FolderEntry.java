package dev.mortise.plugin;

import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.archive.FileNames;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.archive.ProjectBuild;
import dev.mortise.internal.descriptor.Descriptor;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Set;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * A file or subfolder of a plug-in folder: its last sound content, and what is wrong with it now.
 */
final class FolderEntry {
  /**
   * Nothing marks a folder as whole, so the watcher waits until it has been left alone this long.
   */
  private static final long FOLDER_QUIET_MILLIS = 500;

  /** A project's output is checked for being whole, so less will do. */
  private static final long PROJECT_QUIET_MILLIS = 250;

  /** For this long, a project that lacks something is taken to be still building. */
  private static final long BUILD_MILLIS = 15_000;

  private static final int MOST_COPIES = 3;

  final Path path;

  /** It stays while a newer content is incomplete or bad, so that the old version serves on. */
  @Nullable PluginFile sound;

  @Nullable Problem damage;

  /** Whether the last look left it as it was, as it was being written or had just gone. */
  boolean unsettled;

  private final CatalogOptions options;
  private final PrivateFolder copies;

  /** What the entry was like when it was last read; null if it must be read again in any case. */
  private @Nullable Stamp stamp;

  /** The names in a project's output when it was last whole. */
  private Set<String> built = Set.of();

  FolderEntry(Path path, CatalogOptions options, PrivateFolder copies) {
    this.path = path;
    this.options = options;
    this.copies = copies;
  }

  Descriptor describedByName() {
    return isProject()
        ? Descriptor.ofId(FileNames.of(path))
        : Descriptor.ofFileName(FileNames.of(path));
  }

  private boolean isProject() {
    return options.projects().contains(path);
  }

  String id() {
    return sound != null ? sound.id() : describedByName().id();
  }

  /** Reads the entry if it may have changed, and returns whether it has. */
  boolean read(ReadTrigger trigger, boolean cued) {
    PluginFile before = sound;
    Problem damageBefore = damage;
    boolean retrying = stamp == null && damage != null;
    if (trigger == ReadTrigger.REFRESH
        && sound != null
        && sound.failure != null
        && sound.failure.code() == ProblemCode.WORK_FOLDER_UNUSABLE) {
      // The fault was not the file's, so it is read anew.
      close();
      stamp = null;
    }
    unsettled = false;
    try {
      if (!update(trigger, cued)) {
        return false;
      }
      damage = null;
    } catch (BadPlugin bad) {
      damage = problem(bad);
    } catch (ZipException | EOFException | RuntimeException corrupt) {
      damage = problem(BadPlugin.unreadable(corrupt));
    } catch (IOException | OutOfMemoryError | StackOverflowError e) {
      // The cause may pass, as a full disk does, though the file stays the same. It is told once.
      stamp = null;
      if (retrying || !Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
        return false;
      }
      damage = problem(BadPlugin.unreadable(e));
    }
    return sound != before || !String.valueOf(damage).equals(String.valueOf(damageBefore));
  }

  boolean seemsChanged() {
    try {
      return stamp == null ? unsettled : !stamp.isSameAs(Stamp.of(path, options));
    } catch (BadPlugin | IOException unreadable) {
      return false;
    }
  }

  private Problem problem(BadPlugin bad) {
    return bad.toProblem(Origin.ofPlugin(id(), FileNames.of(path)));
  }

  /** Returns false if the entry is known to be unchanged, or is still being written. */
  private boolean update(ReadTrigger trigger, boolean cued) throws BadPlugin, IOException {
    Stamp known = stamp;
    stamp = null;
    if (known != null && known.stillHoldsFor(path)) {
      stamp = known;
      return false;
    }
    Stamp now = Stamp.of(path, options);
    if (known != null && known.isSameAs(now)) {
      boolean doubtful =
          known.isRacy()
              || (known.canBeForged()
                  && (cued || trigger == ReadTrigger.REFRESH || known.isDueForComparison()));
      if (!doubtful
          || (damage == null
              && sound != null
              && now.attributes.isRegularFile()
              && sound.archive.hasSameContentAs(path))) {
        stamp = doubtful ? now : known;
        return false;
      }
    }
    for (int attempt = 1; attempt <= MOST_COPIES; attempt++) {
      unsettled =
          trigger == ReadTrigger.WATCH
              && now.attributes.isDirectory()
              && now.isYoungerThan(isProject() ? PROJECT_QUIET_MILLIS : FOLDER_QUIET_MILLIS);
      ProjectBuild build =
          isProject() && !unsettled && now.listing != null
              ? new ProjectBuild(path, now.listing)
              : null;
      String missing = build == null ? null : build.whatIsMissing(built, options.host().loader);
      unsettled |=
          missing != null && trigger == ReadTrigger.WATCH && now.isYoungerThan(BUILD_MILLIS);
      if (unsettled) {
        return false;
      }
      stamp = now;
      if (missing != null) {
        throw BadPlugin.damaged(
            "Its build is not finished: "
                + missing
                + ". Build it. "
                + (sound == null
                    ? "It starts then."
                    : "Until then the last whole build serves; to run this one as it is, restart the host."));
      }
      PluginArchive archive =
          PluginArchive.copyOf(
              path, now.attributes, now.listing, copies, options.limits(), options.trust());
      try {
        Stamp after =
            trigger == ReadTrigger.START && !now.isYoungerThan(FOLDER_QUIET_MILLIS)
                ? now
                : Stamp.of(path, options);
        if (after.isSameAs(now)) {
          admit(archive, trigger, known == null || !known.isSameAs(now));
          built = build == null ? built : build.names;
          return true;
        }
        now = after;
      } finally {
        archive.release();
      }
    }
    unsettled = true;
    throw BadPlugin.damaged("It keeps changing; it may still be being written.");
  }

  private void admit(PluginArchive archive, ReadTrigger trigger, boolean rewritten)
      throws BadPlugin, IOException {
    if (sound != null && sound.archive.hasSameContentAs(archive)) {
      // A fresh copy of a refused file asks for another try.
      if (rewritten && sound.refusal != null) {
        sound.refusal.liftFor(Refusal.Retry.AT_ENABLE);
      }
      return;
    }
    archive.open(options.limits(), options.trust());
    // What may replace a working version is checked whole; at start, each class as it is read.
    if (trigger != ReadTrigger.START) {
      archive.verify();
    }
    PluginFile file =
        new PluginFile(
            path,
            isProject() ? PluginFile.PROJECT : options.folders().indexOf(path.getParent()),
            Descriptor.of(archive, describedByName()),
            archive);
    archive.retain();
    close();
    sound = file;
  }

  /** Lets go of the private copy. */
  void close() {
    if (sound != null) {
      sound.archive.release();
      sound = null;
    }
  }
}
