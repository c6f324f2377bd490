package dev.mortise.internal.discovery;

import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.GenericParts;
import dev.mortise.internal.model.Injection;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeMatching;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads classes that are wired from outside, whose exports a registration gives. */
public final class RegisteredClasses {
  private final Interpreter interpreter = Interpreter.reflecting();
  private final Descriptions descriptions = interpreter.descriptions;

  /**
   * Returns the lifetime, constructor and imports of a class that is wired from outside. It has no
   * offers yet; the registration adds them.
   *
   * @param type the class; a generic one without arguments stays open
   */
  public Part.Draft registered(TypeRef type, @Nullable Constructor<?> chosen, Origin origin) {
    Part.Draft part = new Part.Draft(Part.Kind.CLASS, type.name, type, origin);
    try {
      ClassDescription description = descriptions.find(type);
      if (description == null) {
        throw new NoClassDefFoundError(type.name);
      }
      Hierarchy hierarchy = interpreter.hierarchy(description, type, part);
      new ExportReader(part, descriptions.annotationsOf(description), descriptions).lifetime();
      MemberDescription constructor =
          chosen != null && Constructors.isConstructible(description, part, false)
              ? new ReflectedClass(type.load()).describe(chosen)
              : chosen != null ? null : Constructors.choose(description, part, descriptions, false);
      interpreter.readImports(hierarchy, constructor, part);
    } catch (RuntimeException | LinkageError e) {
      Interpreter.unreadable(part, e);
    }
    return part;
  }

  /**
   * Returns the contract as the registered class implements it, or records a fault if it does not.
   */
  public ContractKey implemented(Part.Draft part, ContractKey contract) {
    ClassDescription description = descriptions.find(part.type);
    if (description == null) {
      return contract;
    }
    TypeRef actual =
        new Hierarchy(
                part.type.isParameterized() ? part.type : Hierarchy.selfType(description),
                descriptions)
            .as(contract.type.name);
    Map<String, TypeRef> values = new HashMap<>();
    if (actual != null
        && !actual.variables().isEmpty()
        && TypeMatching.unify(actual, contract.type, values)) {
      GenericParts.substitute(part, values);
      return contract;
    }
    if (actual == null || !TypeMatching.accepts(contract.type, actual)) {
      part.invalid(
          part.type.simpleName() + " is registered as " + contract.type + ", which it is not.");
      return contract;
    }
    return new ContractKey(actual, contract.name);
  }

  /** Completes a registered part once it has its offers. */
  public Part finish(Part.Draft part) {
    ClassDescription description = descriptions.find(part.type);
    if (description != null) {
      Interpreter.validate(description, part);
    }
    return part.build();
  }

  /** Adds an import through a setter, in place of any that the setter declares itself. */
  public Injection setter(Part.Draft part, Method setter) {
    MemberDescription method = new ReflectedClass(setter.getDeclaringClass()).describe(setter);
    for (Injection declared : part.injections) {
      if (declared.member().name().equals(method.name())
          && declared.member().parameters().equals(method.erased().parameters())) {
        return declared;
      }
    }
    Injection injection = new ImportReader(part, descriptions).parameters(method, Map.of(), false);
    part.injections.add(injection);
    return injection;
  }
}
