package dev.mortise.config;

import dev.mortise.internal.model.Primitives;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.internal.values.Converters;
import dev.mortise.internal.values.Mistake;
import dev.mortise.internal.values.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the value of an element, from its text, its items or a static member, as a given type. */
final class Values {
  private final Types types;
  private final Converters converters;
  private final Mistakes mistakes;

  Values(Types types, Converters converters, Mistakes mistakes) {
    this.types = types;
    this.converters = converters;
    this.mistakes = mistakes;
  }

  /** Returns whether an element might give a value of a type, judging by its form alone. */
  boolean suits(Node node, TypeRef type) {
    return node.has("static")
        || Converters.isMany(type)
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
      return converters.convert(node.text, type);
    } else if (!Converters.isMany(type)) {
      throw new Mistake("<item>s make a list, a set or an array, not a " + type.simpleName() + ".");
    }
    List<Object> elements = new ArrayList<>();
    for (Node item : items) {
      Object element = read(item, Converters.elementOf(type));
      if (element != null) {
        elements.add(element);
      }
    }
    return elements.size() == items.size() ? Converters.gather(elements, type) : null;
  }

  private Object adapt(Object value, TypeRef type, String reference) {
    if (value instanceof Collection<?> several && Converters.isMany(type)) {
      return Converters.gather(
          several.stream().map(each -> adapt(each, Converters.elementOf(type), reference)).toList(),
          type);
    } else if (Primitives.box(type.load()).isInstance(value)) {
      return value;
    } else if (value instanceof CharSequence
        || value instanceof Number
        || value instanceof Character
        || value instanceof Boolean
        || value instanceof Enum<?>) {
      return converters.convert(new Text(value.toString(), reference, true), type);
    }
    throw new Mistake(
        reference + " is a " + value.getClass().getName() + ", not a " + type.simpleName() + ".");
  }
}
