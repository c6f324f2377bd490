/** Names what keeps a plug-in loaded after it has left. */
module dev.mortise.leaks {
  requires transitive dev.mortise.runtime;
  requires java.management;
  requires jdk.management;
  requires static org.jspecify;

  exports dev.mortise.leaks;
}
