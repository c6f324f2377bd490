package dev.mortise.plugin;

import java.time.Duration;

/** Something that happened to a plug-in. Immutable. */
public final class PluginEvent {
  /** The kinds of event. */
  public enum Kind {
    /** The plug-in became active. */
    STARTED,
    /** An active plug-in was loaded anew: it, or one that it depends on, has changed. */
    REPLACED,
    /** The plug-in is no longer active. */
    STOPPED,
    /** A file is not active, for a new reason; see its state and problems. */
    HELD_BACK
  }

  private final Kind kind;
  private final PluginInfo plugin;
  private final Duration duration;

  PluginEvent(Kind kind, PluginInfo plugin, Duration duration) {
    this.duration = duration;
    this.kind = kind;
    this.plugin = plugin;
  }

  /** Returns what happened. */
  public Kind kind() {
    return kind;
  }

  /** Returns the plug-in as it is now; for {@link Kind#STOPPED}, as it last was. */
  public PluginInfo plugin() {
    return plugin;
  }

  /** Returns how long the change took that this was part of, from reading the folder to its end. */
  public Duration duration() {
    return duration;
  }

  @Override
  public String toString() {
    return kind + " " + plugin;
  }
}
