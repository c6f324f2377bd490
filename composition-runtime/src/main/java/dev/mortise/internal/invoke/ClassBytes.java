package dev.mortise.internal.invoke;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a class file whose methods have no branch but to one handler. That takes too little to be
 * worth a bytecode library, whose classes a host would load for its first proxy.
 */
final class ClassBytes {
  private static final int JAVA_17 = 61;
  private static final int PUBLIC = 0x1;
  private static final int STATIC = 0x8;
  private static final int SUPER = 0x20;
  private static final int SYNTHETIC = 0x1000;

  private static final int TEXT = 1;
  private static final int CLASS = 7;
  private static final int FIELD = 9;
  private static final int METHOD = 10;
  private static final int INTERFACE_METHOD = 11;
  private static final int NAME_AND_TYPE = 12;

  private static final int FULL_FRAME = 255;
  private static final int OBJECT_IN_FRAME = 7;

  /** A growing row of big-endian numbers. */
  static final class Row extends ByteArrayOutputStream {
    Row one(int value) {
      write(value);
      return this;
    }

    Row two(int value) {
      return one(value >> 8).one(value);
    }

    Row four(int value) {
      return two(value >> 16).two(value);
    }

    Row then(Row other) {
      write(other.buf, 0, other.count);
      return this;
    }
  }

  /**
   * The range in which a method catches everything, and the start of the code for that, which uses
   * only the last local variables.
   */
  record Handler(int from, int to, int start, List<Class<?>> lastLocals) {}

  private final Row constants = new Row();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Row fields = new Row();
  private final Row methods = new Row();
  private int fieldCount;
  private int methodCount;

  private int text(String text) throws IOException {
    Integer known = numbers.get(text);
    if (known != null) {
      return known;
    }
    new DataOutputStream(constants.one(TEXT)).writeUTF(text);
    numbers.put(text, numbers.size() + 1);
    return numbers.size();
  }

  private int constant(int tag, int first, int second) {
    // No name or descriptor has a dot, so this is no text's key.
    String key = "." + tag + "." + first + "." + second;
    Integer known = numbers.get(key);
    if (known != null) {
      return known;
    }
    constants.one(tag).two(first);
    if (tag != CLASS) {
      constants.two(second);
    }
    numbers.put(key, numbers.size() + 1);
    return numbers.size();
  }

  int type(String name) throws IOException {
    return constant(CLASS, text(name.replace('.', '/')), 0);
  }

  int field(String owner, String name, Class<?> type) throws IOException {
    return constant(
        FIELD, type(owner), constant(NAME_AND_TYPE, text(name), text(type.descriptorString())));
  }

  int method(Class<?> owner, String name, Class<?> result, Class<?>... parameters)
      throws IOException {
    return constant(
        owner.isInterface() ? INTERFACE_METHOD : METHOD,
        type(owner.getName()),
        constant(NAME_AND_TYPE, text(name), text(descriptor(result, parameters))));
  }

  static String descriptor(Class<?> result, Class<?>... parameters) {
    return MethodType.methodType(result, parameters).descriptorString();
  }

  void addStaticField(String name, Class<?> type) throws IOException {
    fields
        .two(PUBLIC | STATIC | SYNTHETIC)
        .two(text(name))
        .two(text(type.descriptorString()))
        .two(0);
    fieldCount++;
  }

  /** Adds a public method. Its stack may be a few entries deeper than it has local variables. */
  void addMethod(
      String name,
      String descriptor,
      Class<?>[] thrown,
      int locals,
      Row code,
      @Nullable Handler handler)
      throws IOException {
    Row body = new Row().two(locals + 8).two(locals).four(code.size()).then(code);
    if (handler == null) {
      body.two(0).two(0);
    } else {
      Row frames = new Row().two(1).one(FULL_FRAME).two(handler.start).two(locals);
      frames.writeBytes(new byte[locals - handler.lastLocals.size()]);
      for (Class<?> local : handler.lastLocals) {
        frames.one(OBJECT_IN_FRAME).two(type(local.getName()));
      }
      frames.two(1).one(OBJECT_IN_FRAME).two(type(Throwable.class.getName()));
      body.two(1).two(handler.from).two(handler.to).two(handler.start).two(0);
      body.two(1).then(attribute("StackMapTable", frames));
    }
    Row exceptions = new Row().two(thrown.length);
    for (Class<?> each : thrown) {
      exceptions.two(type(each.getName()));
    }
    methods.two(PUBLIC).two(text(name)).two(text(descriptor));
    methods.two(2).then(attribute("Code", body)).then(attribute("Exceptions", exceptions));
    methodCount++;
  }

  private Row attribute(String name, Row content) throws IOException {
    return new Row().two(text(name)).four(content.size()).then(content);
  }

  byte[] toBytes(String name, Class<?> superclass, Class<?> contract) throws IOException {
    Row header =
        new Row()
            .two(PUBLIC | SUPER | SYNTHETIC)
            .two(type(name))
            .two(type(superclass.getName()))
            .two(1)
            .two(type(contract.getName()));
    Row file =
        new Row()
            .four(0xcafebabe)
            .four(JAVA_17)
            .two(numbers.size() + 1)
            .then(constants)
            .then(header);
    return file.two(fieldCount).then(fields).two(methodCount).then(methods).two(0).toByteArray();
  }
}
