package com.acme.chaos;

/** The parts of the chaos test. */
public enum Role {
  SHARED("vault"),
  SCOPED("vault"),
  NON_SHARED("vault"),
  PLUGIN_GUARD("vault"),
  /** Has a fixed import of the shared part, so it is restarted with the other plug-in. */
  TELLER("teller"),
  HOST_GUARD(""),
  /** A part of a child container, with a live import of the shared part. */
  BRANCH("");

  /** Empty for a part of the host. */
  public final String plugin;

  Role(String plugin) {
    this.plugin = plugin;
  }
}
