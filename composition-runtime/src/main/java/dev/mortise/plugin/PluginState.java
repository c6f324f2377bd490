package dev.mortise.plugin;

/** Where a plug-in file stands. */
public enum PluginState {
  /** Its parts are offered. A container may still reject some of them. */
  ACTIVE,
  /** It needs a plug-in or a host version that is not there. */
  WAITING,
  /** The host has disabled it. */
  DISABLED,
  /** Another file holds a higher version, or the main jar of which this is a by-product. */
  SHADOWED,
  /** A container refused it. It is tried again when something else changes. */
  REFUSED,
  /** It is damaged, untrusted or too large. */
  FAILED
}
