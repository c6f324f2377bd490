package dev.mortise.plugin;

import dev.mortise.internal.archive.FileNames;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.descriptor.Descriptor;
import dev.mortise.internal.descriptor.Versions;
import dev.mortise.internal.store.DataFolder;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One content of one entry of the folder, copied and checked. */
final class PluginFile {
  /** The rank of a project, which its author wants to see whatever jar there is. */
  static final int PROJECT = Integer.MAX_VALUE;

  final Path path;
  final Origin origin;
  final Descriptor descriptor;
  final PluginArchive archive;

  /** Set if its classes turn out to be unreadable. */
  @Nullable Problem failure;

  /** Why it is not to run for now. */
  @Nullable Refusal refusal;

  /** The same, but kept while the file is tried again. */
  @Nullable Refusal lastRefusal;

  /** Whether it must be seen to start, as it was refused before or came while the host was down. */
  boolean doubted;

  private final int folderRank;

  private long timeOfSettings;

  PluginFile(Path path, int folderRank, Descriptor descriptor, PluginArchive archive) {
    this.path = path;
    this.folderRank = folderRank;
    this.origin = Origin.ofPlugin(descriptor.id(), FileNames.of(path));
    this.descriptor = descriptor;
    this.archive = archive;
  }

  boolean isProject() {
    return folderRank == PROJECT;
  }

  String id() {
    return descriptor.id();
  }

  /**
   * The higher version wins; of equal ones the later folder and then the later name, so that the
   * choice is the same on every host. A by-product never hides the jar that it was built with.
   */
  boolean beats(PluginFile other) {
    if (isProject() != other.isProject()) {
      return isProject();
    }
    boolean byProduct = FileNames.isByProduct(path);
    if (byProduct != FileNames.isByProduct(other.path)) {
      return !byProduct;
    }
    int order = Versions.compare(descriptor.version(), other.descriptor.version());
    order = order != 0 ? order : Integer.compare(folderRank, other.folderRank);
    return order != 0 ? order > 0 : path.compareTo(other.path) > 0;
  }

  void refuse(Refusal why, DataFolder data) {
    timeOfSettings = data.timeOfSettings(id());
    refusal = why;
    lastRefusal = why;
    doubted = true;
  }

  /** Returns whether its refusal stands. An edit of its settings may have mended the cause. */
  boolean staysRefused(long revision, DataFolder data) {
    Refusal why = Objects.requireNonNull(refusal);
    if (timeOfSettings != data.timeOfSettings(id())) {
      why.liftFor(Refusal.Retry.AT_REFRESH);
    }
    return why.stands(revision);
  }

  void accept() {
    refusal = null;
    lastRefusal = null;
    doubted = false;
  }

  /** Returns the checksum; one that no content has, if the private copy cannot be read. */
  String sha256() {
    try {
      return archive.sha256();
    } catch (IOException gone) {
      return "0".repeat(64);
    }
  }

  boolean isCopyOf(PluginFile other) {
    try {
      return descriptor.version().equals(other.descriptor.version())
          && archive.hasSameContentAs(other.archive);
    } catch (IOException unknown) {
      return false;
    }
  }

  /** Returns id, version and file, as the log names a plug-in. */
  String label() {
    return (id() + " " + descriptor.version()).strip() + " (" + origin.location() + ")";
  }

  Problem.Builder problem(ProblemCode code, String message) {
    return Problem.builder(code, origin.location(), message).origin(origin);
  }
}
