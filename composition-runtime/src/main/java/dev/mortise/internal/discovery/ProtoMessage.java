package dev.mortise.internal.discovery;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A message of Protocol Buffers, as far as Kotlin's metadata uses them. Damage throws an unchecked
 * exception.
 */
final class ProtoMessage {
  private static final ProtoMessage EMPTY = new ProtoMessage(ByteBuffer.allocate(0));

  /** By field number: integers, and the bytes of nested messages. */
  private final Map<Integer, List<Object>> fields = new HashMap<>();

  ProtoMessage(ByteBuffer bytes) {
    while (bytes.hasRemaining()) {
      int key = varint(bytes);
      Object value =
          switch (key & 7) {
            case 0 -> varint(bytes);
            case 1 -> take(bytes, Long.BYTES);
            case 2 -> take(bytes, varint(bytes));
            case 5 -> take(bytes, Integer.BYTES);
            default -> throw new IllegalArgumentException("Unknown kind of field");
          };
      Annotations.append(fields, key >>> 3, value);
    }
  }

  static int varint(ByteBuffer bytes) {
    long number = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes.get();
      number |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return (int) number;
      }
    }
  }

  static ByteBuffer take(ByteBuffer bytes, int length) {
    ByteBuffer taken = bytes.slice(bytes.position(), length);
    bytes.position(bytes.position() + length);
    return taken;
  }

  int number(int field, int otherwise) {
    List<Object> values = fields.get(field);
    return values == null ? otherwise : (Integer) values.get(0);
  }

  List<ProtoMessage> messages(int field) {
    List<ProtoMessage> messages = new ArrayList<>();
    for (Object value : fields.getOrDefault(field, List.of())) {
      messages.add(new ProtoMessage(((ByteBuffer) value).duplicate()));
    }
    return messages;
  }

  /** Returns a nested message; one with no fields if it is absent. */
  ProtoMessage message(int field) {
    return fields.containsKey(field) ? messages(field).get(0) : EMPTY;
  }
}
