package dev.mortise.management;

import java.util.List;

/** A host as its operators see it. No value of a setting or of a descriptor is shown. */
public interface MortiseMXBean {
  /**
   * A plug-in file.
   *
   * @param file its name, without the folder
   * @param state the name of a {@link dev.mortise.plugin.PluginState}
   */
  record PluginRow(String id, String version, String file, String state) {}

  /**
   * A part.
   *
   * @param state {@code RUNNING}, {@code AVAILABLE} or {@code REJECTED}
   */
  record PartRow(String name, String origin, String state, List<String> exports) {}

  /**
   * A problem.
   *
   * @param text the whole explanation, with its causes
   */
  record ProblemRow(String code, String severity, String subject, String text) {}

  /** Returns every plug-in file. */
  List<PluginRow> getPlugins();

  /** Returns the container's parts. */
  List<PartRow> getParts();

  /** Returns the problems, the worst first. */
  List<ProblemRow> getProblems();

  /**
   * Returns what changes are waiting for: calls to parts that are to close, starts and closes that
   * take long, and the reasons why plug-ins are held back.
   */
  List<String> getWaitingFor();

  /** Returns how many loaders of plug-ins that have left are not collected yet. */
  int getUncollectedLoaders();

  /**
   * Takes a plug-in out of service.
   *
   * @throws IllegalArgumentException if there is no plug-in of this id
   * @throws IllegalStateException if the change is refused
   */
  void disable(String id);

  /**
   * Lets a disabled plug-in start.
   *
   * @throws IllegalArgumentException if there is no plug-in of this id
   */
  void enable(String id);

  /** Reads the folders now, and tries again what was refused. */
  void refresh();
}
