package dev.mortise.tests.boot;

/** The contract of these tests' plug-ins. */
public interface Greeter {
  Object greet();
}
