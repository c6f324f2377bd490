package dev.mortise.internal.index;

import dev.mortise.internal.discovery.ClassFile;
import java.lang.reflect.Modifier;
import java.util.zip.CRC32;

/**
 * Digests what discovery can learn from a class file without annotations: its modifiers, its
 * supertypes, and the methods that might override an import or make up a functional interface.
 * Method bodies, and an interface's default methods, do not count.
 */
final class ClassOutline {
  private final ClassFile in;

  private final CRC32 crc = new CRC32();

  private ClassOutline(byte[] classFile) {
    in = new ClassFile(classFile);
  }

  /** Returns a 32-bit digest. A damaged class file throws an unchecked exception. */
  static long of(byte[] classFile) {
    return new ClassOutline(classFile).read();
  }

  private long read() {
    int modifiers = in.number();
    crc.update(modifiers >> 8);
    in.skip(2);
    addClass(in.number());
    for (int i = in.number(); i > 0; i--) {
      addClass(in.number());
    }
    long header = take();
    for (int i = in.number(); i > 0; i--) {
      in.skip(6);
      attributes();
    }
    take();
    long methods = 0;
    for (int i = in.number(); i > 0; i--) {
      int flags = in.number();
      addText(in.number());
      addText(in.number());
      attributes();
      boolean counts =
          Modifier.isInterface(modifiers)
              ? Modifier.isAbstract(flags)
              : !Modifier.isPrivate(flags) && !Modifier.isStatic(flags);
      long method = take();
      methods += counts ? method : 0;
    }
    attributes();
    return (header + methods + take()) & 0xffffffffL;
  }

  /** Adds the generic signature, and passes over the rest. */
  private void attributes() {
    for (int i = in.number(); i > 0; i--) {
      int name = in.number();
      int length = in.length();
      if (length == 2 && in.text(name).equals("Signature")) {
        addText(in.number());
      } else {
        in.skip(length);
      }
    }
  }

  private void addClass(int constant) {
    addText(in.nameOf(constant));
  }

  private void addText(int constant) {
    int offset = in.offsetOf(constant);
    crc.update(in.bytes, offset, 2 + in.numberAt(offset));
  }

  private long take() {
    long value = crc.getValue();
    crc.reset();
    return value;
  }
}
