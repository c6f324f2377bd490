package dev.mortise.internal.index;

import dev.mortise.internal.discovery.ClassFile;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The little of a class file that tells whether discovery must look at it. */
public final class ClassHeader {
  private static final int DEEPEST_VALUE = 64;
  private static final byte[] ANNOTATIONS =
      "RuntimeVisibleAnnotations".getBytes(StandardCharsets.US_ASCII);

  private static final byte[] PARAMETER_ANNOTATIONS =
      "RuntimeVisibleParameterAnnotations".getBytes(StandardCharsets.US_ASCII);

  private final ClassFile file = new ClassFile();
  private int ownName;

  /**
   * Where the texts are that name the types which the class uses: its direct supertypes, and then
   * the annotations of the class, its members and their parameters, with those nested in them.
   */
  private int[] used = new int[16];

  private int usedCount;
  private int supertypeCount;

  /** Creates a header to {@link #read} one class after another into. */
  public ClassHeader() {}

  /**
   * Returns the supertypes and annotations of a class, but for those in the JDK's {@code java}
   * packages; null if the bytes are not plainly those of the class of this name.
   */
  public static @Nullable List<String> typesUsedBy(String className, byte[] bytes) {
    return namesIn(className, bytes, true);
  }

  /** Returns the same without the annotations. */
  public static @Nullable List<String> supertypesOf(String className, byte[] bytes) {
    return namesIn(className, bytes, false);
  }

  private static @Nullable List<String> namesIn(
      String className, byte[] bytes, boolean withAnnotations) {
    ClassHeader header = new ClassHeader();
    if (!header.read(bytes, bytes.length) || !header.name().equals(className)) {
      return null;
    }
    Set<String> names = new LinkedHashSet<>();
    for (int i = 0; i < (withAnnotations ? header.usedCount : header.supertypeCount); i++) {
      String name = nameIn(bytes, header.startOf(i), header.endOf(i));
      if (!name.startsWith("java.")) {
        names.add(name);
      }
    }
    return List.copyOf(names);
  }

  /** Returns false if a buffer does not start with a class. */
  public boolean read(byte[] buffer, int size) {
    usedCount = 0;
    try {
      file.open(buffer, size);
      file.skip(2);
      ownName = file.offsetOf(file.nameOf(file.number()));
      Objects.checkFromIndexSize(ownName + 2, file.numberAt(ownName), size);
      add(file.nameOf(file.number()), 0);
      for (int i = file.number(); i > 0; i--) {
        add(file.nameOf(file.number()), 0);
      }
      supertypeCount = usedCount;
      // The fields, the methods, and the class itself.
      for (int part = 0; part < 3; part++) {
        for (int i = part < 2 ? file.number() : 1; i > 0; i--) {
          file.skip(part < 2 ? 6 : 0);
          readAttributes();
        }
      }
      return file.numberAt(0) == 0xcafe && file.numberAt(2) == 0xbabe;
    } catch (IndexOutOfBoundsException | IllegalArgumentException damaged) {
      return false;
    }
  }

  /** Returns the name of the class that is in the buffer. */
  public String name() {
    return nameIn(file.bytes, ownName + 2, ownName + 2 + file.numberAt(ownName));
  }

  /** Returns whether that name, with slashes, is a range of some bytes. */
  public boolean isNamed(byte[] path, int from, int to) {
    return Arrays.equals(
        file.bytes, ownName + 2, ownName + 2 + file.numberAt(ownName), path, from, to);
  }

  public int usedCount() {
    return usedCount;
  }

  public boolean isAnnotation(int index) {
    return index >= supertypeCount;
  }

  /** Returns where in the buffer the name of a used type starts. */
  public int startOf(int index) {
    return used[index] + (isAnnotation(index) ? 3 : 2);
  }

  public int endOf(int index) {
    return used[index] + (isAnnotation(index) ? 1 : 2) + file.numberAt(used[index]);
  }

  /** Returns the name of a class that some bytes spell with slashes. */
  public static String nameIn(byte[] bytes, int start, int end) {
    return new String(bytes, start, end - start, StandardCharsets.UTF_8).replace('/', '.');
  }

  /** Adds the text that names a type, with some characters around the name. */
  private void add(int text, int around) {
    int offset = file.offsetOf(text);
    Objects.checkFromIndexSize(
        offset + 2, file.numberAt(offset) - around, file.bytes.length - around);
    used = usedCount < used.length ? used : Arrays.copyOf(used, 2 * usedCount);
    used[usedCount++] = offset;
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
    add(file.number(), 2);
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
