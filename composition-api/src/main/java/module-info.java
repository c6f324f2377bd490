/** What a plug-in author compiles against. */
module dev.mortise {
  requires transitive jakarta.inject;
  requires static org.jspecify;

  exports dev.mortise;
}
