package dev.mortise.config;

import dev.mortise.internal.model.Primitives;
import dev.mortise.internal.model.TypeRef;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the value of an element, from its text, its items or a static member, as a given type. */
final class Values {
  private static final Set<Class<?>> COLLECTIONS =
      Set.of(List.class, Set.class, Collection.class, Iterable.class);

  private final Types types;
  private final Converters converters;
  private final Mistakes mistakes;

  Values(Types types, Converters converters, Mistakes mistakes) {
    this.types = types;
    this.converters = converters;
    this.mistakes = mistakes;
  }

  static boolean isMany(TypeRef type) {
    return type.kind == TypeRef.Kind.ARRAY || COLLECTIONS.contains(type.load());
  }

  static TypeRef elementOf(TypeRef type) {
    TypeRef element = type.arguments.isEmpty() ? TypeRef.OBJECT : type.arguments.get(0);
    return element.isWildcard() ? element.arguments.get(0) : element;
  }

  /** Returns whether an element might give a value of a type, judging by its form alone. */
  boolean suits(Node node, TypeRef type) {
    return node.has("static")
        || isMany(type)
        || (node.children("item").isEmpty() && converters.knows(type.load()));
  }

  /** Returns the value, or null if a mistake in it is on record. */
  @Nullable Object read(Node node, TypeRef type) {
    return node.damaged ? null : mistakes.attempt(node, () -> valueOf(node, type));
  }

  private @Nullable Object valueOf(Node node, TypeRef type) {
    if (node.has("static")) {
      String reference = node.get("static");
      return adapt(StaticMembers.read(reference, types), type, reference);
    }
    List<Node> items = node.children("item");
    if (items.isEmpty()) {
      return convert(node.text, type);
    } else if (!isMany(type)) {
      throw new Mistake("<item>s make a list, a set or an array, not a " + type.simpleName() + ".");
    }
    List<Object> elements = new ArrayList<>();
    for (Node item : items) {
      Object element = read(item, elementOf(type));
      if (element != null) {
        elements.add(element);
      }
    }
    return elements.size() == items.size() ? gather(elements, type) : null;
  }

  private Object convert(Text text, TypeRef type) {
    if (!isMany(type) || converters.isUsers(type.load())) {
      return converters.convert(text, type.load());
    }
    List<Object> elements = new ArrayList<>();
    for (String piece : text.value().split(",", -1)) {
      String item = Text.trim(piece);
      if (!item.isEmpty()) {
        elements.add(convert(text.piece(item), elementOf(type)));
      }
    }
    return gather(elements, type);
  }

  private Object adapt(Object value, TypeRef type, String reference) {
    if (value instanceof Collection<?> several && isMany(type)) {
      return gather(
          several.stream().map(each -> adapt(each, elementOf(type), reference)).toList(), type);
    } else if (Primitives.box(type.load()).isInstance(value)) {
      return value;
    } else if (value instanceof CharSequence
        || value instanceof Number
        || value instanceof Character
        || value instanceof Boolean
        || value instanceof Enum<?>) {
      return convert(new Text(value.toString(), reference, true), type);
    }
    throw new Mistake(
        reference + " is a " + value.getClass().getName() + ", not a " + type.simpleName() + ".");
  }

  private static Object gather(List<Object> elements, TypeRef type) {
    if (type.kind != TypeRef.Kind.ARRAY) {
      return type.load() == Set.class
          ? Collections.unmodifiableSet(new LinkedHashSet<>(elements))
          : List.copyOf(elements);
    }
    Object array = Array.newInstance(type.load().getComponentType(), elements.size());
    for (int i = 0; i < elements.size(); i++) {
      Array.set(array, i, elements.get(i));
    }
    return array;
  }
}
