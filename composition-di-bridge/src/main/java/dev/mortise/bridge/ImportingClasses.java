package dev.mortise.bridge;

import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.OnImportsSatisfied;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.Arrays;

/** Picks out the few classes of an application that have anything for Mortise to do. */
final class ImportingClasses {
  private static final ClassValue<Boolean> DECLARES_IMPORTS =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          // The JDK's classes cannot name Mortise's annotations.
          return type.getClassLoader() != null
              && (declaresOwn(type)
                  || (type.getSuperclass() != null && get(type.getSuperclass()))
                  || Arrays.stream(type.getInterfaces()).anyMatch(this::get));
        }
      };

  private ImportingClasses() {}

  static boolean includes(Class<?> type) {
    return DECLARES_IMPORTS.get(type) && !type.isAnnotationPresent(SkipImports.class);
  }

  private static boolean declaresOwn(Class<?> type) {
    try {
      return Arrays.stream(type.getDeclaredFields()).anyMatch(ImportingClasses::isImport)
          || Arrays.stream(type.getDeclaredMethods()).anyMatch(ImportingClasses::concernsImports);
    } catch (LinkageError absent) {
      // A library's class whose members name an optional dependency.
      return false;
    }
  }

  private static boolean concernsImports(Method method) {
    return isImport(method)
        || method.isAnnotationPresent(OnImportsSatisfied.class)
        || Arrays.stream(method.getParameters()).anyMatch(ImportingClasses::isImport);
  }

  private static boolean isImport(AnnotatedElement element) {
    return element.isAnnotationPresent(Import.class)
        || element.isAnnotationPresent(ImportMany.class);
  }
}
