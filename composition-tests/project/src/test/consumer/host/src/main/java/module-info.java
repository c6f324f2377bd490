module com.acme {
  requires dev.mortise.runtime;

  exports com.acme;
}
