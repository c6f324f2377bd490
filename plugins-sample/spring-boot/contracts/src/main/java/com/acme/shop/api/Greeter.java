package com.acme.shop.api;

/** What plug-ins offer. */
public interface Greeter {
  /** Returns a line for a visitor. */
  String greet(String visitor);
}
