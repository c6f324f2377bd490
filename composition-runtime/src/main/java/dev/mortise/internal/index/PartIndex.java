package dev.mortise.internal.index;

import dev.mortise.internal.model.ClassWarning;
import dev.mortise.internal.model.Part;
import dev.mortise.report.Origin;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The parts of one jar or class folder, with what is needed to tell whether they still hold.
 * docs/formats.md describes the bytes.
 *
 * @param version that of the format, which is {@link #VERSION} unless the index was read
 * @param fingerprint that of the classes which were read; see {@link Fingerprint}
 * @param externals for each class outside the jar that was consulted, its digest
 * @param warnings those of the classes that are no parts
 */
public record PartIndex(
    int version,
    long fingerprint,
    Map<String, Long> externals,
    List<Part> parts,
    List<ClassWarning> warnings) {
  /** Where the index lies in a jar or class folder. */
  public static final String PATH = "META-INF/mortise/parts.idx";

  /** No index is larger; a file that is, is not read. */
  public static final int MOST_BYTES = 64 << 20;

  static final int MAGIC = 0x4d525449;

  /** docs/formats.md says what the earlier ones lack. */
  public static final int VERSION = 3;

  /** Returns the bytes, which depend on nothing but the content. */
  public byte[] toBytes() {
    return new IndexWriter().write(this);
  }

  /** Reads an index that this release has just made. */
  public static PartIndex ownResult(byte[] bytes, ClassLoader loader, Origin origin) {
    long fingerprint = ByteBuffer.wrap(bytes).getLong(2 * Integer.BYTES);
    return Objects.requireNonNull(read(bytes, fingerprint, loader, origin));
  }

  /** Reads an index; null if it is damaged, from a later release, or not for these classes. */
  public static @Nullable PartIndex read(
      byte[] bytes, long fingerprint, ClassLoader loader, Origin origin) {
    try {
      return new IndexReader(bytes, loader, origin).read(fingerprint);
    } catch (IndexOutOfBoundsException
        | IllegalArgumentException
        | NegativeArraySizeException
        | StackOverflowError malformed) {
      return null;
    }
  }
}
