package dev.mortise.internal.settings;

import dev.mortise.CompositionException;
import dev.mortise.internal.invoke.Forwarder;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.logging.Secrets;
import dev.mortise.internal.model.DefaultMethods;
import dev.mortise.internal.model.TypeRef;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A record or interface whose components or methods are the keys of some settings. */
public final class SettingsType {
  /** One key, with the type of its value. */
  record Key(String name, TypeRef type, boolean hasDefault) {
    boolean isOptional() {
      return type.is("java.util.Optional");
    }
  }

  final Class<?> type;
  final List<Key> keys = new ArrayList<>();

  /** What has been looked up, if the type is {@link Properties} and so names no keys. */
  final Set<String> asked = ConcurrentHashMap.newKeySet();

  /**
   * Reads a type.
   *
   * @throws CompositionException if it is neither a record nor an interface of plain getters
   */
  public SettingsType(Class<?> type) {
    this.type = type;
    if (type.isRecord()) {
      for (RecordComponent component : type.getRecordComponents()) {
        keys.add(new Key(component.getName(), TypeRef.of(component.getGenericType()), false));
      }
    } else if (type.isInterface() && !type.isSealed()) {
      for (Method method : type.getMethods()) {
        addKeyOf(method);
      }
      keys.sort(Comparator.comparing(Key::name));
    } else if (!takesAll()) {
      throw new CompositionException(
          "Settings are read as a record or an interface, which " + type.getName() + " is not");
    }
  }

  boolean takesAll() {
    return type == Properties.class;
  }

  private void addKeyOf(Method method) {
    boolean getter = method.getParameterCount() == 0 && method.getReturnType() != void.class;
    if (getter && !Modifier.isStatic(method.getModifiers())) {
      keys.add(
          new Key(method.getName(), TypeRef.of(method.getGenericReturnType()), method.isDefault()));
    } else if (Modifier.isAbstract(method.getModifiers())) {
      throw new CompositionException(method + " is no getter, so no setting can answer it");
    }
  }

  /** Makes the object from the values by name. It runs a record's constructor. */
  public Object instantiate(Map<String, Object> values) {
    if (takesAll()) {
      return new AllSettings(values, asked);
    }
    if (type.isInterface()) {
      return new Getters(values).proxyOf(type);
    }
    try {
      Constructor<?> canonical =
          type.getDeclaredConstructor(
              keys.stream().map(key -> key.type.load()).toArray(Class<?>[]::new));
      canonical.trySetAccessible();
      return canonical.newInstance(keys.stream().map(key -> values.get(key.name)).toArray());
    } catch (ReflectiveOperationException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new CompositionException(
          type.getName() + " does not take its settings: " + Log.describe(cause),
          Secrets.masked(cause));
    }
  }

  private final class Getters extends Forwarder {
    private final Map<String, Object> values;

    Getters(Map<String, Object> values) {
      this.values = values;
    }

    @Override
    protected @Nullable Object forward(Object proxy, Method method, @Nullable Object[] arguments)
        throws Throwable {
      Object value = arguments.length == 0 ? values.get(method.getName()) : null;
      return value != null ? value : DefaultMethods.invoke(proxy, method, arguments);
    }

    @Override
    protected String describe() {
      return "the settings " + type.getName();
    }
  }
}
