package com.acme.api;

/** The contract that most of the plug-ins export. */
public interface Greeter {
  String greet();
}
