package dev.mortise.catalog;

import dev.mortise.internal.discovery.BytecodeScan;
import dev.mortise.internal.discovery.HostLoader;
import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/** Finds the subtypes of a type by scanning, and loads only those. */
final class Subtypes {
  private Subtypes() {}

  /**
   * Returns the interfaces, or else the concrete classes, below a base type; then closes the scan.
   */
  static <T> List<Class<? extends T>> find(
      BytecodeScan opened, ClassLoader loader, Class<T> base, boolean interfaces) {
    try (BytecodeScan scan = opened) {
      List<String> names = scan.classNames();
      Interpreter interpreter = Interpreter.scanning(scan, new HashSet<>(names)::contains, loader);
      List<Class<? extends T>> found = new ArrayList<>();
      for (String name : names) {
        TypeRef type = TypeRef.named(name, loader);
        if (interpreter.supertypes(type).contains(base.getName())
            && (interfaces ? interpreter.isInterface(type) : interpreter.isConcrete(type))) {
          found.add(type.load().asSubclass(base));
        }
      }
      return found;
    }
  }

  static ClassLoader loaderOf(Class<?> base) {
    return base.getClassLoader() instanceof IsolatedLoader
        ? base.getClassLoader()
        : HostLoader.current();
  }
}
