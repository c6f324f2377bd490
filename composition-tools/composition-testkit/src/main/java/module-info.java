/** Builds real plug-in jars in tests, installs them, and asserts that they compose and unload. */
module dev.mortise.testkit {
  requires transitive dev.mortise.runtime;
  requires dev.mortise.leaks;
  requires java.compiler;
  requires static transitive org.junit.jupiter.api;
  requires static org.jspecify;

  exports dev.mortise.testkit;
}
