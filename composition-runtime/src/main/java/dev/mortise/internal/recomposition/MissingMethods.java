package dev.mortise.internal.recomposition;

import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the methods of its contracts that a class lacks, as it was built against older ones. */
final class MissingMethods {
  private MissingMethods() {}

  /** Returns null if the successor lacks none, or only those that its predecessor lacks too. */
  static @Nullable Problem of(Part successor, Part predecessor) {
    Set<String> missing = in(successor);
    if (!missing.isEmpty()) {
      missing.removeAll(in(predecessor));
    }
    return missing.isEmpty()
        ? null
        : Problem.builder(
                ProblemCode.MISSING_METHOD,
                successor.name,
                "It lacks "
                    + String.join(" and ", missing)
                    + ". Build it against the host's contract.")
            .origin(successor.origin)
            .build();
  }

  /** The class is loaded, but not initialized. */
  private static Set<String> in(Part part) {
    Set<String> missing = new TreeSet<>();
    if (part.kind != Part.Kind.CLASS
        && part.kind != Part.Kind.PER_CALL
        && !(part.kind == Part.Kind.MANAGED && part.name.equals(part.type.name))) {
      return missing;
    }
    try {
      for (PartExport export : part.offers) {
        for (Method method : export.contract.type.load().getMethods()) {
          if (Modifier.isAbstract(method.getModifiers())
              && !isPlainlyImplemented(method, part.type.load())
              && !isImplemented(method, part.type.load())) {
            missing.add(describe(method));
          }
        }
      }
    } catch (LinkageError unreadable) {
      // If that matters, it shows when the part starts.
    }
    return missing;
  }

  /** Answers for nearly every class, and much sooner than a method handle does. */
  private static boolean isPlainlyImplemented(Method method, Class<?> type) {
    try {
      Method found = type.getMethod(method.getName(), method.getParameterTypes());
      return !Modifier.isAbstract(found.getModifiers())
          && found.getReturnType() == method.getReturnType();
    } catch (NoSuchMethodException | LinkageError undecided) {
      return false;
    }
  }

  /**
   * A method handle links the one method as a call would, where reflection would fail on any other
   * that names an absent library.
   */
  private static boolean isImplemented(Method method, Class<?> type) {
    MethodType signature =
        MethodType.methodType(method.getReturnType(), method.getParameterTypes());
    try {
      MissingMethods.class.getModule().addReads(type.getModule());
      MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(type, MethodHandles.lookup());
      MethodHandle handle = lookup.findVirtual(type, method.getName(), signature);
      return !Modifier.isAbstract(lookup.revealDirect(handle).getModifiers());
    } catch (NoSuchMethodException absent) {
      return false;
    } catch (IllegalAccessException | IllegalArgumentException unknown) {
      return true;
    }
  }

  private static String describe(Method method) {
    return method.getDeclaringClass().getSimpleName()
        + "."
        + method.getName()
        + Arrays.stream(method.getParameterTypes())
            .map(Class::getSimpleName)
            .collect(Collectors.joining(", ", "(", ")"));
  }
}
