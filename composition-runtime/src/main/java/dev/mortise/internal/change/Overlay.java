package dev.mortise.internal.change;

import dev.mortise.definition.PartDefinition;
import dev.mortise.report.Problem;
import java.util.List;

/** What a catalog adds to, or takes from, the other catalogs of a container. */
public interface Overlay {
  /**
   * Returns the parts whose classes live in the container's plug-ins. An unchanged part must be the
   * same object each time.
   */
  List<PartDefinition> partsIn(List<ClassLoader> pluginLoaders);

  /** Returns whether a part of any catalog is to be left out. */
  boolean disables(PartDefinition part);

  /**
   * Returns what is wrong with this overlay, given the plug-ins and all parts, disabled ones too.
   */
  List<Problem> problems(List<ClassLoader> pluginLoaders, List<PartDefinition> parts);
}
