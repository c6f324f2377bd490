package com.acme.api;

import dev.mortise.InheritedExport;

/** A contract that its subtypes export without saying so. */
@InheritedExport
public interface Command {
  String run();
}
