package dev.mortise.internal.discovery;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;

/**
 * A cursor in a class file, placed just after its constants. A damaged file throws an unchecked
 * exception.
 */
public final class ClassFile {
  public byte[] bytes = {};

  /** Where each constant starts, after its tag. */
  private int[] constants = {};

  private int constantCount;
  private int length;
  private int position;

  public ClassFile() {}

  public ClassFile(byte[] bytes) {
    open(bytes, bytes.length);
  }

  /** Moves to another class, which is at the start of a buffer. */
  public void open(byte[] buffer, int size) {
    bytes = buffer;
    length = size;
    position = 8;
    constantCount = number();
    if (constants.length < constantCount) {
      constants = new int[constantCount];
    }
    int slot = 1;
    while (slot < constantCount) {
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
      if ((tag == 5 || tag == 6) && ++slot < constantCount) {
        constants[slot] = 0;
      }
      slot++;
    }
    Objects.checkIndex(position, length);
  }

  public int number() {
    position = Objects.checkIndex(position + 2, length + 1);
    return numberAt(position - 2);
  }

  /** Reads the four bytes that give a length. */
  public int length() {
    return number() << 16 | number();
  }

  public int position() {
    return position;
  }

  public int tag() {
    return bytes[position++];
  }

  public int constantCount() {
    return constantCount;
  }

  /** Returns 0 for the unused slot after a long or a double. */
  public int tagOf(int constant) {
    return constants[constant] == 0 ? 0 : bytes[constants[constant] - 1];
  }

  public String className(int classConstant) {
    return text(nameOf(classConstant)).replace('/', '.');
  }

  public boolean isText(int constant, byte[] text) {
    int start = offsetOf(constant) + 2;
    return numberAt(start - 2) == text.length
        && Arrays.equals(bytes, start, start + text.length, text, 0, text.length);
  }

  public int numberAt(int offset) {
    return (bytes[offset] & 0xff) << 8 | (bytes[offset + 1] & 0xff);
  }

  public void skip(int count) {
    position += Objects.checkIndex(count, length - position + 1);
  }

  public int offsetOf(int constant) {
    return constants[Objects.checkIndex(constant, constantCount)];
  }

  /** Returns the number of the text that names a class. */
  public int nameOf(int classConstant) {
    return numberAt(constants[classConstant]);
  }

  public String text(int constant) {
    return new String(
        bytes, constants[constant] + 2, numberAt(constants[constant]), StandardCharsets.UTF_8);
  }
}
