package dev.mortise.plugin;

/** Why the plug-in folder is being read. */
enum ReadTrigger {
  START,
  REFRESH,
  WATCH
}
