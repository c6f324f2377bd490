package dev.mortise.catalog;

/** The subscription to a source that never changes. */
enum NoChanges implements AutoCloseable {
  INSTANCE;

  @Override
  public void close() {}
}
