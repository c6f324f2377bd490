package dev.mortise.internal.discovery;

import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.ProblemCode;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Checks a method against a functional interface, and infers the interface's type arguments. */
final class FunctionTypes {
  private static final Set<String> OF_OBJECT =
      Set.of("equals[java.lang.Object]", "hashCode[]", "toString[]");

  private final Part.Draft part;
  private final Descriptions descriptions;
  private final Map<String, TypeRef> values = new HashMap<>();

  FunctionTypes(Part.Draft part, Descriptions descriptions) {
    this.part = part;
    this.descriptions = descriptions;
  }

  TypeRef infer(TypeRef function, MemberDescription method) {
    ClassDescription description = descriptions.find(function);
    if (description == null) {
      part.fault(
          ProblemCode.MISSING_CLASS,
          method.site() + " is exported as " + function + ", a class that is absent.");
      return function;
    }
    TypeRef open = Hierarchy.selfType(description);
    Set<String> seen = new HashSet<>();
    int abstractMethods = 0;
    boolean fits = Modifier.isInterface(description.modifiers());
    for (Hierarchy.Level level : new Hierarchy(open, descriptions).all.values()) {
      for (MemberDescription candidate : level.description().members(Member.Kind.METHOD)) {
        if (!candidate.erased().isStatic()
            && !OF_OBJECT.contains(candidate.signature())
            && seen.add(candidate.signature())
            && Modifier.isAbstract(candidate.modifiers())) {
          abstractMethods++;
          fits &= fits(candidate, level.values(), method);
        }
      }
    }
    if (abstractMethods != 1 || !fits) {
      part.invalid(
          method.site()
              + " cannot be exported as "
              + function.simpleName()
              + (abstractMethods == 1
                  ? ": its parameters or result do not fit that interface's method."
                  : ", which is not a functional interface."));
      return function;
    }
    for (String variable : description.variables().keySet()) {
      values.putIfAbsent(variable, TypeRef.WILDCARD);
    }
    return open.substitute(values);
  }

  private boolean fits(
      MemberDescription wanted, Map<String, TypeRef> inherited, MemberDescription method) {
    if (wanted.parameters().size() != method.parameters().size()) {
      return false;
    }
    boolean fits = true;
    for (int i = 0; i < wanted.parameters().size(); i++) {
      TypeRef actual = method.parameters().get(i).type().boxed();
      fits &=
          isAssignable(
              bind(wanted.parameters().get(i).type().substitute(inherited), actual), actual);
    }
    TypeRef result = method.type().boxed();
    return fits
        && (wanted.type().is("void")
            || (!method.type().is("void")
                && isAssignable(result, bind(wanted.type().substitute(inherited), result))));
  }

  /** Takes values for the variables of a type from the method's own type. */
  private TypeRef bind(TypeRef open, TypeRef actual) {
    if (open.kind == TypeRef.Kind.VARIABLE) {
      values.putIfAbsent(open.name, actual);
    } else if (open.arguments.size() == actual.arguments.size()) {
      for (int i = 0; i < open.arguments.size(); i++) {
        bind(open.arguments.get(i), actual.arguments.get(i));
      }
    }
    return open.substitute(values).boxed();
  }

  private boolean isAssignable(TypeRef from, TypeRef to) {
    return from.name.equals(to.name)
        || from.kind != TypeRef.Kind.CLASS
        || new Hierarchy(from, descriptions).as(to.name) != null;
  }
}
