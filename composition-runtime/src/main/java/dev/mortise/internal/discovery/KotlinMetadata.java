package dev.mortise.internal.discovery;

import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.PartImport;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What {@code @kotlin.Metadata} tells of a class and its class file does not. Kotlin's own reader
 * would bring its standard library. The numbers are those of the fields in its {@code
 * metadata.proto}.
 */
final class KotlinMetadata {
  /**
   * A parameter.
   *
   * @param type its descriptor; empty for a type variable or one of Kotlin's built-in types
   */
  record Parameter(String name, String type, PartImport.Absence absence) {}

  /**
   * A constructor or function.
   *
   * @param descriptor empty where it follows from the types
   */
  record Callable(String name, String descriptor, List<Parameter> parameters, boolean primary) {}

  /**
   * A property.
   *
   * @param carrier the synthetic method that has the property's annotations
   */
  record Property(
      String name, String field, String carrier, List<String> accessors, boolean nullable) {}

  static final KotlinMetadata NONE = new KotlinMetadata(List.of());

  private static final int JVM_SIGNATURE = 100;

  final List<Callable> callables = new ArrayList<>();
  final List<Property> properties = new ArrayList<>();
  boolean isObject;
  boolean isCompanion;
  boolean isData;

  /** The simple name of the companion object; empty if there is none. */
  String companion = "";

  private final List<String> strings;

  private KotlinMetadata(List<String> strings) {
    this.strings = strings;
  }

  /** Of metadata that cannot be read nothing is known, so the class counts as one of Java's. */
  static KotlinMetadata read(AnnotationData annotation) {
    String data = String.join("", annotation.texts("d1"));
    KotlinMetadata metadata = new KotlinMetadata(annotation.texts("d2"));
    try {
      // After a zero, each character is a byte: first a table that renames classes, then the
      // message.
      if (data.startsWith("\0")) {
        ByteBuffer bytes = ByteBuffer.wrap(data.substring(1).getBytes(StandardCharsets.ISO_8859_1));
        ProtoMessage.take(bytes, ProtoMessage.varint(bytes));
        int kind = annotation.values().containsKey("k") ? annotation.number("k") : 1;
        if (kind == 1) {
          metadata.readClass(new ProtoMessage(bytes));
        } else if (kind == 2 || kind == 5) {
          metadata.readMembers(new ProtoMessage(bytes), 3, 4);
        }
      }
      return metadata;
    } catch (RuntimeException damaged) {
      return NONE;
    }
  }

  private void readClass(ProtoMessage type) {
    int flags = type.number(1, 0);
    isObject = (flags >> 6 & 7) == 5;
    isCompanion = (flags >> 6 & 7) == 6;
    isData = (flags & 1 << 10) != 0;
    companion = string(type, 4, "");
    for (ProtoMessage constructor : type.messages(8)) {
      boolean secondary = (constructor.number(1, 0) & 1 << 4) != 0;
      callables.add(callable("<init>", constructor, 2, !secondary));
    }
    readMembers(type, 9, 10);
  }

  private void readMembers(ProtoMessage owner, int functions, int propertiesField) {
    for (ProtoMessage function : owner.messages(functions)) {
      callables.add(callable(string(function, 2, ""), function, 6, false));
    }
    for (ProtoMessage property : owner.messages(propertiesField)) {
      String name = string(property, 2, "");
      ProtoMessage compiled = property.message(JVM_SIGNATURE);
      properties.add(
          new Property(
              name,
              string(compiled.message(1), 1, name),
              string(compiled.message(2), 1, ""),
              List.of(string(compiled.message(3), 1, ""), string(compiled.message(4), 1, "")),
              isNullable(property.message(3))));
    }
  }

  private Callable callable(
      String name, ProtoMessage callable, int parametersField, boolean primary) {
    List<Parameter> parameters = new ArrayList<>();
    for (ProtoMessage parameter : callable.messages(parametersField)) {
      ProtoMessage type = parameter.message(3);
      parameters.add(
          new Parameter(
              string(parameter, 2, ""),
              string(type, 6, ""),
              (parameter.number(1, 0) & 1 << 1) != 0
                  ? PartImport.Absence.DEFAULT
                  : isNullable(type) ? PartImport.Absence.NULL : PartImport.Absence.EMPTY));
    }
    ProtoMessage compiled = callable.message(JVM_SIGNATURE);
    return new Callable(string(compiled, 1, name), string(compiled, 2, ""), parameters, primary);
  }

  private static boolean isNullable(ProtoMessage type) {
    return type.number(3, 0) != 0;
  }

  private String string(ProtoMessage message, int field, String otherwise) {
    int index = message.number(field, -1);
    return index < 0 ? otherwise : strings.get(index);
  }

  /**
   * Returns the declaration of a constructor or method, or null if the compiler has made that up.
   *
   * @param overloaded whether the class has others of its name and number of parameters
   */
  @Nullable Callable declarationOf(Member member, boolean overloaded) {
    List<Callable> found = new ArrayList<>(1);
    for (Callable callable : callables) {
      if (callable.name.equals(member.name())
          && callable.parameters.size() == member.parameters().size()
          && (!overloaded || fits(callable, member))) {
        found.add(callable);
      }
    }
    return found.size() == 1 ? found.get(0) : null;
  }

  private static boolean fits(Callable callable, Member member) {
    Matcher compiled = Pattern.compile("\\[*(L[^;]+;|\\w)").matcher(callable.descriptor);
    for (int i = 0; i < member.parameters().size(); i++) {
      String actual = member.parameters().get(i).name;
      String declared = compiled.find() ? compiled.group() : callable.parameters.get(i).type;
      if (declared.isEmpty()
          ? actual.contains(".")
              && !actual.startsWith("java.")
              && !actual.endsWith("[]")
              && !actual.startsWith("kotlin.")
          : !WrittenAnnotations.typeName(declared).equals(actual)) {
        return false;
      }
    }
    return true;
  }
}
