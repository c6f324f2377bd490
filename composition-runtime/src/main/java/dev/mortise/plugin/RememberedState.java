package dev.mortise.plugin;

import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.archive.FileNames;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.archive.Trust;
import dev.mortise.internal.descriptor.Descriptor;
import dev.mortise.internal.store.StateFolder;
import dev.mortise.internal.store.StoredState;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Carries what was disabled, what was refused and what served from one run to the next. */
final class RememberedState {
  private static final String EARLIER = "In an earlier run: ";

  final StateFolder folder;

  private final CatalogOptions options;
  private final FolderContents contents;
  private final VersionChoice choice;
  private final List<PluginArchive> opened = new ArrayList<>();

  /** The copies that this run has written or read, or that it had no reason to doubt. */
  private final Set<String> copied = new HashSet<>();

  private StoredState state = new StoredState();
  private boolean unsaved;

  RememberedState(
      Path path, CatalogOptions options, FolderContents contents, VersionChoice choice) {
    this.folder = new StateFolder(path);
    this.options = options;
    this.contents = contents;
    this.choice = choice;
  }

  /** Marks the files that the folders have at the start. */
  void recall(PrivateFolder copies) {
    state = folder.read();
    choice.disabled.addAll(state.disabled);
    Map<String, PluginFile> byContent = new HashMap<>();
    for (PluginFile file : contents.soundFiles()) {
      String reason = state.refused.get(file.sha256());
      // The refusal may have been for the settings that were edited since.
      if (reason != null && options.data().timeOfSettings(file.id()) <= folder.timeOfState()) {
        Problem problem = file.problem(ProblemCode.CHANGE_REFUSED, EARLIER + reason).build();
        file.refuse(
            new Refusal(List.of(problem), Refusal.Retry.AT_REFRESH, 0, null), options.data());
      }
      byContent.merge(file.id() + " " + file.sha256(), file, (a, b) -> a.beats(b) ? a : b);
    }
    state.served.forEach(
        (id, served) -> {
          PluginFile file = byContent.get(id + " " + served.sha256());
          if (file == null && isStillInstalled(id, served)) {
            file = openCopy(id, served, copies);
          } else if (file != null && isCopied(file)) {
            copied.add(served.sha256());
          }
          if (file != null) {
            file.accept();
            choice.lastServed.put(id, file);
          }
        });
    for (PluginFile file : contents.soundFiles()) {
      PluginFile last = choice.lastServed.get(file.id());
      file.doubted |= last != null && last != file;
    }
  }

  private boolean isCopied(PluginFile file) {
    try {
      return file.archive.hasSameContentAs(folder.copyOf(file.sha256()));
    } catch (IOException absent) {
      return false;
    }
  }

  private boolean isStillInstalled(String id, StoredState.Served served) {
    return contents.hasFileOf(id, served.file());
  }

  /** A copy passes the same checks as a file in a plug-in folder, trust included. */
  private @Nullable PluginFile openCopy(
      String id, StoredState.Served served, PrivateFolder copies) {
    Path copy = folder.copyOf(served.sha256());
    try {
      BasicFileAttributes attributes = Files.readAttributes(copy, BasicFileAttributes.class);
      PluginArchive archive =
          PluginArchive.copyOf(copy, attributes, copies, options.limits(), options.trust());
      opened.add(archive);
      if (!Trust.sha256Of(archive.file()).equals(served.sha256())) {
        throw BadPlugin.damaged("It is not what was stored.");
      }
      archive.open(options.limits(), options.trust());
      Descriptor descriptor = Descriptor.of(archive, served.file());
      if (!descriptor.id().equals(id)) {
        throw BadPlugin.damaged("It holds another plug-in.");
      }
      copied.add(served.sha256());
      return new PluginFile(contents.pathOf(served.file()), 0, descriptor, archive);
    } catch (BadPlugin | IOException | RuntimeException e) {
      String why = e instanceof BadPlugin ? e.getMessage() : e.toString();
      folder.report(copy, "This copy of " + served.file() + " cannot be used: " + why);
      return null;
    }
  }

  /** Returns whether a version has come since the last run, which no container has judged. */
  boolean hasUnjudgedUpdate(Map<String, ActivePlugin> active) {
    return active.values().stream().anyMatch(plugin -> plugin.file.doubted || isNew(plugin.file));
  }

  private boolean isNew(PluginFile file) {
    return choice.lastServed.getOrDefault(file.id(), file) != file;
  }

  void setDisabled(String id, boolean disabled) {
    if (disabled) {
      state.disabled.add(id);
    } else {
      state.disabled.remove(id);
    }
  }

  /** Returns whether the last attempt to store the state failed. */
  boolean isUnsaved() {
    return unsaved;
  }

  /**
   * Stores the present state.
   *
   * @param judged whether a container has had the active plug-ins, so that they count as served
   */
  void store(Map<String, ActivePlugin> active, boolean judged) {
    Map<String, Path> toCopy = new HashMap<>();
    for (ActivePlugin plugin : judged ? active.values() : List.<ActivePlugin>of()) {
      PluginFile file = plugin.file;
      if (plugin.failedToStart || file.isProject()) {
        continue;
      }
      state.served.put(file.id(), new StoredState.Served(file.sha256(), FileNames.of(file.path)));
      if (!copied.contains(file.sha256())) {
        toCopy.put(file.sha256(), file.archive.file());
      }
    }
    // A folder that cannot be listed has not been emptied.
    if (contents.unreadable.isEmpty()) {
      state
          .served
          .entrySet()
          .removeIf(
              each ->
                  !active.containsKey(each.getKey())
                      && !isStillInstalled(each.getKey(), each.getValue()));
      state.refused.clear();
    }
    for (PluginFile file : contents.refused()) {
      Refusal refusal = Objects.requireNonNull(file.refusal);
      // A pinned update is sound, and a restart is the very way to apply it.
      if (refusal.retry != Refusal.Retry.AFTER_A_PAUSE) {
        state.refused.put(file.sha256(), reasonOf(refusal));
      }
    }
    unsaved = !folder.write(state, toCopy);
    if (!unsaved) {
      copied.addAll(toCopy.keySet());
      copied.retainAll(state.served.values().stream().map(StoredState.Served::sha256).toList());
    }
  }

  private static String reasonOf(Refusal refusal) {
    Problem root = refusal.reasons.get(0);
    while (!root.causes().isEmpty()) {
      root = root.causes().get(0);
    }
    return root.message().startsWith(EARLIER)
        ? root.message().substring(EARLIER.length())
        : root.subject() + " [" + root.code().id() + "] " + root.message();
  }

  /** Lets go of the copies. One that serves lasts as long as its loader. */
  void close() {
    choice.lastServed.clear();
    opened.forEach(PluginArchive::release);
    opened.clear();
  }
}
