package dev.mortise.internal.index;

import java.nio.charset.StandardCharsets;
import java.util.Objects;

/**
 * A cursor in a class file, placed just after its constants. A damaged file throws an unchecked
 * exception.
 */
final class ClassFile {
  final byte[] bytes;

  /** Where each constant starts, after its tag. */
  private final int[] constants;

  private int position = 8;

  ClassFile(byte[] bytes) {
    this.bytes = bytes;
    constants = new int[number()];
    int slot = 1;
    while (slot < constants.length) {
      byte tag = bytes[position++];
      constants[slot] = position;
      position +=
          switch (tag) {
            case 1 -> 2 + numberAt(position); // text
            case 7, 8, 16, 19, 20 -> 2;
            case 15 -> 3;
            case 5, 6 -> 8; // long and double, which take two slots
            default -> 4;
          };
      slot += tag == 5 || tag == 6 ? 2 : 1;
    }
  }

  int number() {
    position += 2;
    return numberAt(position - 2);
  }

  int tag() {
    return bytes[position++];
  }

  int constantCount() {
    return constants.length;
  }

  /** Returns 0 for the unused slot after a long or a double. */
  int tagOf(int constant) {
    return constants[constant] == 0 ? 0 : bytes[constants[constant] - 1];
  }

  String className(int classConstant) {
    return text(nameOf(classConstant)).replace('/', '.');
  }

  boolean isText(int constant, String ascii) {
    return numberAt(constants[constant]) == ascii.length()
        && startsWith(constants[constant] + 2, ascii);
  }

  int numberAt(int offset) {
    return (bytes[offset] & 0xff) << 8 | (bytes[offset + 1] & 0xff);
  }

  void skip(int length) {
    position += Objects.checkIndex(length, bytes.length - position + 1);
  }

  int offsetOf(int constant) {
    return constants[constant];
  }

  /** Returns the number of the text that names a class. */
  int nameOf(int classConstant) {
    return numberAt(constants[classConstant]);
  }

  String text(int constant) {
    return new String(
        bytes, constants[constant] + 2, numberAt(constants[constant]), StandardCharsets.UTF_8);
  }

  /** Returns whether a text constant starts with some ASCII characters. */
  boolean hasTextStartingWith(String prefix) {
    for (int offset : constants) {
      if (offset > 0
          && bytes[offset - 1] == 1
          && numberAt(offset) >= prefix.length()
          && startsWith(offset + 2, prefix)) {
        return true;
      }
    }
    return false;
  }

  private boolean startsWith(int offset, String prefix) {
    for (int i = 0; i < prefix.length(); i++) {
      if (bytes[offset + i] != prefix.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
