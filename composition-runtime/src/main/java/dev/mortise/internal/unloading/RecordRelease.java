package dev.mortise.internal.unloading;

import org.jspecify.annotations.Nullable;

/**
 * The JDK's shared handles behind a record's generated methods each remember the last type that
 * they were adapted to. A copy of this record, in a loader of its own, takes that place from a
 * plug-in's.
 */
public record RecordRelease(@Nullable RecordRelease inner) {
  public static String run() {
    RecordRelease record = new RecordRelease(null);
    return record + " " + record.hashCode() + " " + record.equals(new RecordRelease(null));
  }
}
