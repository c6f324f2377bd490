package dev.mortise;

/**
 * Builds new instances of an export. Safe for use by several threads.
 *
 * @param <T> the contract type
 */
public interface ExportFactory<T> {
  /**
   * Builds a new instance. The caller closes the handle; one left open is closed with the importer.
   *
   * @throws CompositionException if the part fails to start or has left
   */
  Handle<T> create();

  /** Returns the export's metadata, without loading or building the part. */
  Metadata metadata();
}
