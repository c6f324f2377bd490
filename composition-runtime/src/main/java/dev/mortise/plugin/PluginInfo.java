package dev.mortise.plugin;

import dev.mortise.internal.archive.FileNames;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A plug-in file at one moment. Immutable; keeping it keeps no plug-in loaded. */
public final class PluginInfo {
  private final String id;
  private final String version;
  private final Path file;
  private final PluginState state;
  private final List<Problem> problems;
  private final Map<String, String> descriptor;

  PluginInfo(
      String id,
      String version,
      Path file,
      PluginState state,
      List<Problem> problems,
      Map<String, String> descriptor) {
    this.descriptor = descriptor;
    this.id = id;
    this.version = version;
    this.file = file;
    this.state = state;
    this.problems = List.copyOf(problems);
  }

  /** Returns the id; for a file that cannot be read, the one that its name suggests. */
  public String id() {
    return id;
  }

  /** Returns the version; empty if the plug-in gives none. */
  public String version() {
    return version;
  }

  /** Returns the file or folder that it was read from, which may have changed or gone since. */
  public Path file() {
    return file;
  }

  /**
   * Returns every key of the manifest's main section and of {@code plugin.properties}, as written;
   * none for a file that cannot be read.
   */
  public Map<String, String> descriptor() {
    return descriptor;
  }

  /** Returns the state. */
  public PluginState state() {
    return state;
  }

  /**
   * Returns the reasons for the state, and any warnings. Problems of parts are in a container's
   * report.
   */
  public List<Problem> problems() {
    return problems;
  }

  @Override
  public String toString() {
    return Origin.of((id + " " + version).strip() + " (" + FileNames.of(file) + "): " + state)
        .toString();
  }
}
