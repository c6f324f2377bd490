package dev.mortise.plugin;

import dev.mortise.internal.change.Turn;
import dev.mortise.internal.settings.SettingValues;
import dev.mortise.report.ChangeRefusedException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Applies the edits of plug-ins' settings, each as one change. */
final class SettingsEdits {
  private final ActivePlugins active;
  private final Consumer<Turn> whenLost;

  SettingsEdits(ActivePlugins active, Consumer<Turn> whenLost) {
    this.active = active;
    this.whenLost = whenLost;
  }

  /** Returns whether there is an edit. It changes nothing, and needs no turn. */
  static boolean exist(ActivePlugins active) {
    for (ActivePlugin plugin : active.byId().values()) {
      PluginSettings settings = plugin.settings();
      if (settings != null && settings.isEdited()) {
        return true;
      }
    }
    return false;
  }

  /**
   * Applies them all.
   *
   * @return false if a file was still being written
   * @throws ChangeRefusedException if the turn is lost
   */
  boolean apply(ReadTrigger trigger, Turn turn) {
    boolean settled = true;
    for (ActivePlugin listed : active.byId().values()) {
      PluginSettings settings = listed.settings();
      if (settings == null) {
        continue;
      }
      if (trigger == ReadTrigger.WATCH && settings.isBeingWritten()) {
        settled = false;
        continue;
      }
      turn.pause();
      SettingValues values = settings.readEdit(trigger == ReadTrigger.REFRESH);
      // A part may read the old values while the change is prepared, and is then restarted next.
      for (ActivePlugin plugin = current(listed);
          values != null && plugin != null && apply(plugin, settings, values, turn); ) {
        plugin = current(listed);
        values = plugin != null && plugin.isOutdatedBy(values) ? values : null;
      }
    }
    return settled;
  }

  private @Nullable ActivePlugin current(ActivePlugin listed) {
    ActivePlugin plugin = active.byId().get(listed.file.id());
    return plugin != null && plugin.loaded == listed.loaded ? plugin : null;
  }

  private boolean apply(
      ActivePlugin plugin, PluginSettings settings, SettingValues values, Turn turn) {
    try {
      active.changeSettings(
          plugin,
          values,
          turn,
          refused -> {
            settings.refuseForPart(refused.problems());
            whenLost.accept(turn);
          });
      return true;
    } catch (ChangeRefusedException refused) {
      if (turn.isOver()) {
        throw refused;
      }
      settings.refuseForPart(refused.problems());
      return false;
    } catch (RuntimeException noTurn) {
      settings.forgetEdit();
      throw noTurn;
    }
  }
}
