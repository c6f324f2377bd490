package dev.mortise.tests.sources.remote;

/** The base of the interfaces that the tests' factories serve. */
public interface Remote {
  /** One that lies in the base's own package. */
  interface Stock extends Remote {}
}
