package dev.mortise.internal.index;

import dev.mortise.internal.discovery.ClassFile;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Walks the instructions of a method (JVMS 4.7.3 and 6.5). */
final class Instructions {
  private static final int LDC = 0x12;
  private static final int LDC_W = 0x13;
  private static final int IINC = 0x84;
  private static final int TABLESWITCH = 0xaa;
  private static final int LOOKUPSWITCH = 0xab;
  private static final int WIDE = 0xc4;
  private static final int CLASS = 7;

  /**
   * The instructions that take a class: new, anewarray, checkcast, instanceof and multianewarray.
   */
  private static final Set<Integer> WITH_CLASS = Set.of(0xbb, 0xbd, 0xc0, 0xc1, 0xc5);

  /** The length of each instruction by its opcode, sixteen to a row; 0 where that varies. */
  private static final String LENGTHS =
      "1111111111111111"
          + "2323322222111111"
          + "1111111111111111"
          + "1111112222211111"
          + "1111111111111111"
          + "1111111111111111"
          + "1111111111111111"
          + "1111111111111111"
          + "1111311111111111"
          + "1111111113333333"
          + "3333333332001111"
          + "1133333335532311"
          + "3311043355";

  private Instructions() {}

  /**
   * Returns the classes that a {@code Code} attribute makes, tests for, catches or takes as
   * literals.
   */
  static List<Integer> classConstants(ClassFile file, int attribute) {
    List<Integer> constants = new ArrayList<>();
    ByteBuffer bytes = ByteBuffer.wrap(file.bytes);
    int start = attribute + 8;
    int end = start + bytes.getInt(attribute + 4);
    for (int at = start; at < end; at += lengthAt(bytes, at, start)) {
      int opcode = bytes.get(at) & 0xff;
      if (opcode == LDC || opcode == LDC_W || WITH_CLASS.contains(opcode)) {
        constants.add(opcode == LDC ? bytes.get(at + 1) & 0xff : file.numberAt(at + 1));
      }
    }
    for (int handler = 0; handler < file.numberAt(end); handler++) {
      constants.add(file.numberAt(end + 8 + 8 * handler));
    }
    constants.removeIf(constant -> constant == 0 || file.tagOf(constant) != CLASS);
    return constants;
  }

  private static int lengthAt(ByteBuffer bytes, int at, int start) {
    int opcode = bytes.get(at) & 0xff;
    // The operands of a switch are aligned to four bytes.
    int operands = at + 4 - (at - start) % 4;
    int length =
        switch (opcode) {
          case WIDE -> (bytes.get(at + 1) & 0xff) == IINC ? 6 : 4;
          case TABLESWITCH ->
              operands
                  - at
                  + 12
                  + 4 * (bytes.getInt(operands + 8) - bytes.getInt(operands + 4) + 1);
          case LOOKUPSWITCH -> operands - at + 8 + 8 * bytes.getInt(operands + 4);
          default -> LENGTHS.charAt(opcode) - '0';
        };
    return 1 + Objects.checkIndex(length - 1, bytes.limit());
  }
}
