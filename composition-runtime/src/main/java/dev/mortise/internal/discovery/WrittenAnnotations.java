package dev.mortise.internal.discovery;

import dev.mortise.internal.model.TypeRef;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Reads the annotations of one element of a class file in their order, which ClassGraph loses. */
final class WrittenAnnotations {
  /** Stands for the class itself, as no member has an empty name and descriptor. */
  static final String OF_CLASS = "";

  private static final int DEEPEST_VALUE = 64;

  private final ClassFile file;
  private final ClassLoader loader;

  WrittenAnnotations(byte[] classFile, ClassLoader loader) {
    this.file = new ClassFile(classFile);
    this.loader = loader;
  }

  /** Returns the annotations of the class, or of a member given by its name and descriptor. */
  List<AnnotationData> of(String element) throws IOException {
    file.skip(6);
    file.skip(2 * file.number());
    for (int fieldsThenMethods = 0; fieldsThenMethods < 2; fieldsThenMethods++) {
      for (int i = file.number(); i > 0; i--) {
        file.skip(2);
        boolean wanted = element.equals(text() + text());
        List<AnnotationData> annotations = attributes(wanted);
        if (wanted) {
          return annotations;
        }
      }
    }
    return attributes(true);
  }

  private List<AnnotationData> attributes(boolean wanted) throws IOException {
    List<AnnotationData> annotations = new ArrayList<>();
    for (int i = file.number(); i > 0; i--) {
      String name = text();
      int length = file.length();
      if (wanted && name.equals("RuntimeVisibleAnnotations")) {
        for (int each = file.number(); each > 0; each--) {
          annotations.add(annotation(0));
        }
      } else {
        file.skip(length);
      }
    }
    return annotations;
  }

  private AnnotationData annotation(int depth) throws IOException {
    TypeRef type = TypeRef.named(typeName(text()), loader);
    Map<String, Object> values = new TreeMap<>();
    for (int i = file.number(); i > 0; i--) {
      values.put(text(), value(Objects.checkIndex(depth, DEEPEST_VALUE) + 1));
    }
    return new AnnotationData(type, values);
  }

  private Object value(int depth) throws IOException {
    int tag = file.tag();
    return switch (tag) {
      case '@' -> annotation(depth);
      case 's' -> text();
      case 'c' -> typeName(text());
      case 'e' -> {
        file.skip(2);
        yield text();
      }
      case '[' -> {
        List<Object> elements = new ArrayList<>();
        for (int i = file.number(); i > 0; i--) {
          elements.add(value(Objects.checkIndex(depth, DEEPEST_VALUE) + 1));
        }
        yield elements;
      }
      default -> primitive(tag, ByteBuffer.wrap(file.bytes).position(file.offsetOf(file.number())));
    };
  }

  private static Object primitive(int tag, ByteBuffer constant) {
    return switch (tag) {
      case 'Z' -> constant.getInt() != 0;
      case 'B' -> (byte) constant.getInt();
      case 'C' -> (char) constant.getInt();
      case 'S' -> (short) constant.getInt();
      case 'J' -> constant.getLong();
      case 'F' -> constant.getFloat();
      case 'D' -> constant.getDouble();
      default -> constant.getInt();
    };
  }

  private String text() throws IOException {
    int start = file.offsetOf(file.number());
    return new DataInputStream(
            new ByteArrayInputStream(file.bytes, start, 2 + file.numberAt(start)))
        .readUTF();
  }

  /**
   * Returns the name of the type that a descriptor such as {@code [Ljava/lang/String;} stands for.
   */
  static String typeName(String descriptor) {
    int dimensions = descriptor.lastIndexOf('[') + 1;
    String element =
        descriptor.endsWith(";")
            ? descriptor.substring(dimensions + 1, descriptor.length() - 1).replace('/', '.')
            : List.of("boolean", "byte", "char", "short", "int", "long", "float", "double", "void")
                .get("ZBCSIJFDV".indexOf(descriptor.charAt(dimensions)));
    return element + "[]".repeat(dimensions);
  }
}
