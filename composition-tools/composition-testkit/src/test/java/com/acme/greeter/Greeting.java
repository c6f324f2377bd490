package com.acme.greeter;

/** The host's contract. It shares its package with the plug-in, the hardest case for the kit. */
public interface Greeting {
  String greet(String name);
}
