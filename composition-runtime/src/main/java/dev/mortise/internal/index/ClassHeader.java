package dev.mortise.internal.index;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The little of a class file that tells whether discovery must look at it. */
public final class ClassHeader {
  private static final int DEEPEST_VALUE = 64;

  /** The direct supertypes outside the JDK's {@code java} packages. */
  public final List<String> supertypes = new ArrayList<>(0);

  /** Likewise the annotations of the class and its members, with those nested in them. */
  public final List<String> annotations = new ArrayList<>(0);

  private ClassHeader(ClassFile file) {

    addSupertype(file);
    for (int i = file.number(); i > 0; i--) {
      addSupertype(file);
    }
    if (file.hasTextStartingWith("RuntimeVisible")) {
      for (int fieldsThenMethods = 0; fieldsThenMethods < 2; fieldsThenMethods++) {
        for (int i = file.number(); i > 0; i--) {
          file.skip(6);
          readAttributes(file);
        }
      }
      readAttributes(file);
    }
  }

  /** Returns null if the bytes are not plainly those of the class of this name. */
  public static @Nullable ClassHeader of(String className, byte[] bytes) {
    try {
      ClassFile file = new ClassFile(bytes);
      file.skip(2);
      boolean plain =
          file.numberAt(0) == 0xcafe
              && file.numberAt(2) == 0xbabe
              && file.className(file.number()).equals(className);
      return plain ? new ClassHeader(file) : null;
    } catch (IndexOutOfBoundsException damaged) {
      return null;
    }
  }

  private void addSupertype(ClassFile file) {
    add(file.className(file.number()), supertypes);
  }

  private static void add(String name, List<String> names) {
    if (!name.startsWith("java.") && !names.contains(name)) {
      names.add(name);
    }
  }

  private void readAttributes(ClassFile file) {
    for (int i = file.number(); i > 0; i--) {
      int name = file.number();
      int bytes = file.number() << 16 | file.number();
      if (file.isText(name, "RuntimeVisibleAnnotations")) {
        for (int each = file.number(); each > 0; each--) {
          readAnnotation(file, 0);
        }
      } else {
        file.skip(bytes);
      }
    }
  }

  private void readAnnotation(ClassFile file, int depth) {
    String descriptor = file.text(file.number());
    add(descriptor.substring(1, descriptor.length() - 1).replace('/', '.'), annotations);
    for (int i = file.number(); i > 0; i--) {
      file.skip(2);
      readValue(file, depth);
    }
  }

  private void readValue(ClassFile file, int depth) {
    Objects.checkIndex(depth, DEEPEST_VALUE);
    switch (file.tag()) {
      case '@' -> readAnnotation(file, depth + 1);
      case '[' -> {
        for (int i = file.number(); i > 0; i--) {
          readValue(file, depth + 1);
        }
      }
      case 'e' -> file.skip(4);
      default -> file.skip(2);
    }
  }
}
