package com.acme.library;

/** A library type that host and plug-ins both have. */
public final class Money {
  @Override
  public String toString() {
    return "the host's money";
  }
}
