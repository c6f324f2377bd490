package dev.mortise.internal.archive;

/** What the jars of one plug-in have taken of the {@link Limits} so far. */
final class Usage {
  long entries;
  long unpackedBytes;

  /** An estimate of the heap that their directories and manifests take. */
  long heap;
}
