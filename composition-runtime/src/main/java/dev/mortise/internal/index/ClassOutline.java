package dev.mortise.internal.index;

import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/**
 * Digests what discovery can learn from a class file without annotations: its modifiers, its
 * supertypes, and the methods that might override an import or make up a functional interface.
 * Method bodies, and an interface's default methods, do not count.
 */
final class ClassOutline {
  private final ByteBuffer in;

  /** Where each constant starts, after its tag. */
  private int[] constants = {};

  private final CRC32 crc = new CRC32();

  private ClassOutline(byte[] classFile) {
    in = ByteBuffer.wrap(classFile);
  }

  /** Returns a 32-bit digest. A damaged class file throws an unchecked exception. */
  static long of(byte[] classFile) {
    return new ClassOutline(classFile).read();
  }

  private long read() {
    skip(8);
    findConstants();
    int modifiers = number();
    crc.update(modifiers >> 8);
    skip(2);
    addClass(number());
    for (int i = number(); i > 0; i--) {
      addClass(number());
    }
    long header = take();
    for (int i = number(); i > 0; i--) {
      skip(6);
      attributes();
    }
    take();
    long methods = 0;
    for (int i = number(); i > 0; i--) {
      int flags = number();
      addText(number());
      addText(number());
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

  private void findConstants() {
    constants = new int[number()];
    int slot = 1;
    while (slot < constants.length) {
      byte tag = in.get();
      constants[slot] = in.position();
      skip(
          switch (tag) {
            case 1 -> number(); // text
            case 7, 8, 16, 19, 20 -> 2;
            case 15 -> 3;
            case 5, 6 -> 8; // long and double, which take two slots
            default -> 4;
          });
      slot += tag == 5 || tag == 6 ? 2 : 1;
    }
  }

  /** Adds the generic signature, and passes over the rest. */
  private void attributes() {
    for (int i = number(); i > 0; i--) {
      int name = constants[number()];
      int length = in.getInt();
      if (in.getShort(name) == "Signature".length() && in.get(name + 2) == 'S' && length == 2) {
        addText(number());
      } else {
        skip(length);
      }
    }
  }

  private void addClass(int constant) {
    addText(in.getChar(constants[constant]));
  }

  private void addText(int constant) {
    crc.update(in.array(), constants[constant], 2 + in.getChar(constants[constant]));
  }

  private long take() {
    long value = crc.getValue();
    crc.reset();
    return value;
  }

  private int number() {
    return in.getChar();
  }

  private void skip(int bytes) {
    in.position(in.position() + bytes);
  }
}
