package dev.mortise.internal.index;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The little of a class file that tells whether discovery must look at it. */
public final class ClassHeader {
  /** Whether the class or any member has an annotation that is kept at run time. */
  public final boolean annotated;

  /** The direct supertypes outside the JDK's {@code java} packages. */
  public final List<String> supertypes = new ArrayList<>(0);

  private ClassHeader(ClassFile file) {
    annotated = file.hasTextStartingWith("RuntimeVisible");
    addSupertype(file);
    for (int i = file.number(); i > 0; i--) {
      addSupertype(file);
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
              && nextClass(file).equals(className);
      return plain ? new ClassHeader(file) : null;
    } catch (IndexOutOfBoundsException damaged) {
      return null;
    }
  }

  private void addSupertype(ClassFile file) {
    String name = nextClass(file);
    if (!name.startsWith("java.")) {
      supertypes.add(name);
    }
  }

  private static String nextClass(ClassFile file) {
    return file.text(file.nameOf(file.number())).replace('/', '.');
  }
}
