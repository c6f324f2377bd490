package dev.mortise.plugin;

import dev.mortise.internal.store.DataFolder;
import dev.mortise.internal.values.Hints;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.File;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the settings that no plug-in can read, as they are for the wrong id or for one that takes
 * none.
 */
final class UnreadSettings {
  private UnreadSettings() {}

  static List<Problem> of(CatalogOptions options, Status status) {
    List<Problem> problems = new ArrayList<>();
    Set<String> ids = status.ids();
    for (String id : new TreeSet<>(options.settings().keySet())) {
      add(whyUnread(id, ids, status, true), "the host's settings for " + id, problems);
    }
    for (String id : new TreeSet<>(options.exclusive())) {
      if (!ids.contains(id) && Hints.closest(id, ids) != null) {
        add(noSuchPlugin(id, ids), "exclusive(" + id + ")", problems);
      }
    }
    Path root = options.data().root();
    String[] names = root.getFileSystem() == FileSystems.getDefault() ? root.toFile().list() : null;
    for (String name : names == null ? List.<String>of() : new TreeSet<>(List.of(names))) {
      if (name.endsWith(DataFolder.SETTINGS)) {
        String id = name.substring(0, name.length() - DataFolder.SETTINGS.length());
        // A file outlives its plug-in, so only one with a misspelt name is a mistake.
        add(whyUnread(id, ids, status, false), root + File.separator + name, problems);
      }
    }
    return problems;
  }

  private static @Nullable String whyUnread(
      String id, Set<String> ids, Status status, boolean expected) {
    if (!ids.contains(id)) {
      return expected || (Hints.closest(id, ids) != null && !id.contains("%"))
          ? noSuchPlugin(id, ids)
          : null;
    }
    ActivePlugin plugin = status.active.get(id);
    return plugin != null && plugin.settings() == null
        ? "No part of the plug-in imports PluginContext, so it reads no settings."
        : null;
  }

  private static String noSuchPlugin(String id, Set<String> ids) {
    return "There is no plug-in \"" + id + "\"." + Hints.nearest(id, ids);
  }

  private static void add(@Nullable String message, String subject, List<Problem> problems) {
    if (message != null) {
      problems.add(Problem.builder(ProblemCode.UNUSED_SETTING, subject, message).build());
    }
  }
}
