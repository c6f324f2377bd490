package dev.mortise.internal.values;

import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.Primitives;
import dev.mortise.internal.model.TypeRef;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Converts text to values. No message repeats what a parser said of a secret. */
public final class Converters {
  private static final Map<Class<?>, String> EXPECTED =
      Map.ofEntries(
          Map.entry(Boolean.class, "true or false"),
          Map.entry(Character.class, "one character"),
          Map.entry(Byte.class, "a whole number from -128 to 127"),
          Map.entry(Short.class, "a whole number from -32768 to 32767"),
          Map.entry(Integer.class, "a whole number of 32 bits, in plain digits"),
          Map.entry(Long.class, "a whole number of 64 bits, in plain digits"),
          Map.entry(Float.class, "a number such as 1.5"),
          Map.entry(Double.class, "a number such as 1.5"),
          Map.entry(Duration.class, "a duration such as 500ms, 30s, 5m, 2h, 1d or PT1M30S"),
          Map.entry(Path.class, "a path"),
          Map.entry(URI.class, "a URI"));
  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "ns", ChronoUnit.NANOS,
          "us", ChronoUnit.MICROS,
          "ms", ChronoUnit.MILLIS,
          "s", ChronoUnit.SECONDS,
          "m", ChronoUnit.MINUTES,
          "h", ChronoUnit.HOURS,
          "d", ChronoUnit.DAYS);

  private static final Set<Class<?>> COLLECTIONS =
      Set.of(List.class, Set.class, Collection.class, Iterable.class);

  private final Map<Class<?>, Function<String, ?>> own;

  public Converters(Map<Class<?>, Function<String, ?>> own) {
    this.own = own;
  }

  private boolean isUsers(Class<?> type) {
    return own.containsKey(Primitives.box(type));
  }

  public boolean knows(Class<?> type) {
    return isUsers(type)
        || type.isEnum()
        || type.isAssignableFrom(String.class)
        || EXPECTED.containsKey(Primitives.box(type));
  }

  private Object convertOne(Text text, Class<?> wanted) {
    Class<?> type = Primitives.box(wanted);
    Function<String, ?> converter = own.get(type);
    if (converter != null) {
      return byUser(text, type, converter);
    } else if (type.isAssignableFrom(String.class)) {
      return text.value();
    } else if (type.isEnum()) {
      return constant(text, type);
    } else if (!EXPECTED.containsKey(type)) {
      throw new Mistake(
          "Text cannot be converted to "
              + type.getName()
              + ". Use \"import\" or \"static\", or give the catalog's builder a converter.");
    }
    Object value;
    try {
      value = parse(type == Character.class ? text.value() : Text.trim(text.value()), type);
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException unfit) {
      value = null;
    }
    if (value == null) {
      throw new Mistake(text + " is not " + EXPECTED.get(type) + ".");
    }
    return value;
  }

  private static Object byUser(Text text, Class<?> type, Function<String, ?> converter) {
    String failure = text + " is no " + type.getSimpleName() + ": its converter ";
    Object value;
    try {
      value = converter.apply(text.value());
    } catch (RuntimeException e) {
      throw new Mistake(
          failure + "threw " + (text.isSecret() ? e.getClass().getName() : Log.describe(e)));
    }
    if (value == null) {
      throw new Mistake(failure + "returned null.");
    }
    return value;
  }

  private static Object constant(Text text, Class<?> type) {
    String written = Text.trim(text.value());
    List<String> names = new ArrayList<>();
    List<Object> loose = new ArrayList<>();
    for (Object constant : type.getEnumConstants()) {
      String name = ((Enum<?>) constant).name();
      if (name.equals(written)) {
        return constant;
      } else if (name.equalsIgnoreCase(written.replace('-', '_'))) {
        loose.add(constant);
      }
      names.add(name);
    }
    if (loose.size() == 1) {
      return loose.get(0);
    }
    throw new Mistake(
        text
            + " is no "
            + type.getSimpleName()
            + "."
            + (text.isSecret() ? Hints.all(names) : Hints.nearestOrAll(written, names)));
  }

  private static @Nullable Object parse(String text, Class<?> type) {
    return switch (type.getSimpleName()) {
      case "Boolean" ->
          (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"))
              ? Boolean.valueOf(text)
              : null;
      case "Character" -> text.length() == 1 ? Character.valueOf(text.charAt(0)) : null;
      case "Byte" -> Byte.valueOf(text);
      case "Short" -> Short.valueOf(text);
      case "Integer" -> Integer.valueOf(text);
      case "Long" -> Long.valueOf(text);
      // BigDecimal, unlike Double.valueOf, does not take "1d" for a number.
      case "Float" -> finite(new BigDecimal(text).floatValue());
      case "Double" -> finite(new BigDecimal(text).doubleValue());
      case "Duration" -> duration(text.toLowerCase(Locale.ROOT));
      case "Path" -> text.isEmpty() ? null : Path.of(text);
      default -> text.isEmpty() ? null : URI.create(text);
    };
  }

  private static @Nullable Number finite(Number number) {
    return Double.isFinite(number.doubleValue()) ? number : null;
  }

  private static @Nullable Duration duration(String text) {
    if (text.contains("p")) {
      return Duration.parse(text);
    }
    int digitsEnd = text.length();
    while (digitsEnd > 0 && !Character.isDigit(text.charAt(digitsEnd - 1))) {
      digitsEnd--;
    }
    ChronoUnit unit = UNITS.get(Text.trim(text.substring(digitsEnd)));
    return unit == null ? null : Duration.of(Long.parseLong(text.substring(0, digitsEnd)), unit);
  }

  public static boolean isMany(TypeRef type) {
    return type.kind == TypeRef.Kind.ARRAY || COLLECTIONS.contains(type.load());
  }

  public static TypeRef elementOf(TypeRef type) {
    TypeRef element = type.arguments.isEmpty() ? TypeRef.OBJECT : type.arguments.get(0);
    return element.isWildcard() ? element.arguments.get(0) : element;
  }

  /** Converts a single value, or several that commas separate. */
  public Object convert(Text text, TypeRef type) {
    if (!isMany(type) || isUsers(type.load())) {
      return convertOne(text, type.load());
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

  public static Object gather(List<Object> elements, TypeRef type) {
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
