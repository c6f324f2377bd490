package dev.mortise.internal.unloading;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** Reads the fields of {@code java.lang}, where the host has opened it. */
final class PrivateFields {
  private PrivateFields() {}

  static Field of(Class<?> owner, String name) throws NoSuchFieldException {
    Field field = owner.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  static @Nullable Object get(@Nullable Object object, Class<?> owner, String name)
      throws ReflectiveOperationException {
    return of(owner, name).get(object);
  }

  /** Returns whether an object's class is a plug-in's, or of a loader that the plug-in has made. */
  static boolean isDefinedBy(Object object, ClassLoader plugin) {
    ClassLoader loader = object.getClass().getClassLoader();
    while (loader != null && loader != plugin) {
      loader = loader.getParent();
    }
    return loader != null;
  }
}
