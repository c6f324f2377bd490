package dev.mortise.plugin;

/** Why the plug-in folder is being read. */
enum Occasion {
  START,
  REFRESH,
  WATCH
}
