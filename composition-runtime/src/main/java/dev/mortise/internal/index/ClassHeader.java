package dev.mortise.internal.index;

import dev.mortise.internal.discovery.ClassFile;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The little of a class file that tells whether discovery must look at it. */
public final class ClassHeader {
  private static final int DEEPEST_VALUE = 64;
  private static final byte[] ANNOTATIONS =
      "RuntimeVisibleAnnotations".getBytes(StandardCharsets.US_ASCII);

  private static final byte[] PARAMETER_ANNOTATIONS =
      "RuntimeVisibleParameterAnnotations".getBytes(StandardCharsets.US_ASCII);

  /** The direct supertypes outside the JDK's {@code java} packages. */
  public final List<String> supertypes = new ArrayList<>(0);

  /**
   * Likewise the annotations of the class, its members and their parameters, with those nested in
   * them.
   */
  public final List<String> annotations = new ArrayList<>(0);

  private final ClassFile file = new ClassFile();

  /**
   * Names that came up lately, as written and as given out. The same few come up again and again.
   */
  private final byte[][] recentTexts;

  private final String[] recentNames;
  private int ownName;

  /**
   * Creates a header to {@link #read} classes into; it remembers a number of names that is a power
   * of two.
   */
  public ClassHeader(int remembered) {
    recentTexts = new byte[remembered][];
    recentNames = new String[remembered];
  }

  /** Returns null if the bytes are not plainly those of the class of this name. */
  public static @Nullable ClassHeader of(String className, byte[] bytes) {
    ClassHeader header = new ClassHeader(1);
    boolean plain = header.read(bytes, bytes.length) && header.name().equals(className);
    header.file.bytes = new byte[0];
    return plain ? header : null;
  }

  /** Returns false if a buffer does not start with a class. */
  public boolean read(byte[] buffer, int size) {
    supertypes.clear();
    annotations.clear();
    try {
      file.open(buffer, size);
      file.skip(2);
      ownName = file.offsetOf(file.nameOf(file.number()));
      Objects.checkFromIndexSize(ownName + 2, file.numberAt(ownName), size);
      add(file.nameOf(file.number()), 0, supertypes);
      for (int i = file.number(); i > 0; i--) {
        add(file.nameOf(file.number()), 0, supertypes);
      }
      for (int fieldsThenMethods = 0; fieldsThenMethods < 2; fieldsThenMethods++) {
        for (int i = file.number(); i > 0; i--) {
          file.skip(6);
          readAttributes();
        }
      }
      readAttributes();
      return file.numberAt(0) == 0xcafe && file.numberAt(2) == 0xbabe;
    } catch (IndexOutOfBoundsException | IllegalArgumentException damaged) {
      return false;
    }
  }

  /** Returns the name of the class that is in the buffer. */
  public String name() {
    return decoded(ownName + 2, file.numberAt(ownName));
  }

  /** Returns whether that name, with slashes, is a range of some bytes. */
  public boolean isNamed(byte[] path, int from, int to) {
    return Arrays.equals(
        file.bytes, ownName + 2, ownName + 2 + file.numberAt(ownName), path, from, to);
  }

  /** Adds the class that a text names, within some characters at both ends. */
  private void add(int text, int margin, List<String> names) {
    int start = file.offsetOf(text) + 2 + margin;
    int end = start + file.numberAt(file.offsetOf(text)) - 2 * margin;
    // No loop here: the JIT would spend more on it than it saves, in a JVM that is starting.
    int slot =
        ((end - start) * 961 + file.numberAt(end - 2) * 31 + file.numberAt((start + end) / 2 - 1))
            & (recentNames.length - 1);
    byte[] known = recentTexts[slot];
    if (known == null || !Arrays.equals(known, 0, known.length, file.bytes, start, end)) {
      recentTexts[slot] = Arrays.copyOfRange(file.bytes, start, end);
      recentNames[slot] = decoded(start, end - start);
    }
    String name = recentNames[slot];
    if (!name.startsWith("java.") && !names.contains(name)) {
      names.add(name);
    }
  }

  private String decoded(int start, int length) {
    return new String(file.bytes, start, length, StandardCharsets.UTF_8).replace('/', '.');
  }

  private void readAttributes() {
    for (int i = file.number(); i > 0; i--) {
      int name = file.number();
      int bytes = file.length();
      boolean ofParameters = file.isText(name, PARAMETER_ANNOTATIONS);
      if (ofParameters || file.isText(name, ANNOTATIONS)) {
        for (int element = ofParameters ? file.tag() & 0xff : 1; element > 0; element--) {
          for (int each = file.number(); each > 0; each--) {
            readAnnotation(0);
          }
        }
      } else {
        file.skip(bytes);
      }
    }
  }

  private void readAnnotation(int depth) {
    add(file.number(), 1, annotations);
    for (int i = file.number(); i > 0; i--) {
      file.skip(2);
      readValue(depth);
    }
  }

  private void readValue(int depth) {
    Objects.checkIndex(depth, DEEPEST_VALUE);
    switch (file.tag()) {
      case '@' -> readAnnotation(depth + 1);
      case '[' -> {
        for (int i = file.number(); i > 0; i--) {
          readValue(depth + 1);
        }
      }
      case 'e' -> file.skip(4);
      default -> file.skip(2);
    }
  }
}
