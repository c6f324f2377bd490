package dev.mortise.catalog;

import dev.mortise.Contract;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.discovery.Contracts;
import dev.mortise.internal.discovery.PartVariants;
import dev.mortise.internal.discovery.RegisteredClasses;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.Injection;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.Primitives;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import dev.mortise.report.ProblemCode;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The constructor, arguments and properties that a registration chooses for its class. */
final class ClassWiring {
  private final Map<Integer, Object> arguments = new TreeMap<>();
  private final Map<String, Object> properties = new LinkedHashMap<>();
  private @Nullable List<Class<?>> parameterTypes;

  void constructor(Class<?>[] types) {
    if (parameterTypes != null) {
      throw new IllegalStateException("A constructor is chosen already");
    }
    parameterTypes = List.of(types);
  }

  void argument(int index, Object value) {
    if (arguments.putIfAbsent(index, value) != null) {
      throw new IllegalStateException("Argument " + index + " is given already");
    }
  }

  void property(String name, Object value) {
    if (name.isEmpty() || properties.putIfAbsent(name, value) != null) {
      throw new IllegalStateException("The property \"" + name + "\" is empty or given already");
    }
  }

  boolean isEmpty() {
    return parameterTypes == null && arguments.isEmpty() && properties.isEmpty();
  }

  Part.Draft read(RegisteredClasses classes, TypeRef type, Origin origin) {
    Constructor<?> chosen = null;
    if (parameterTypes != null) {
      for (Constructor<?> constructor : type.load().getDeclaredConstructors()) {
        if (List.of(constructor.getParameterTypes()).equals(parameterTypes)) {
          chosen = constructor;
        }
      }
    }
    Part.Draft part = classes.registered(type, chosen, origin);
    if (parameterTypes != null && chosen == null) {
      part.faults.clear();
      part.fault(
          ProblemCode.NO_CONSTRUCTOR,
          type.simpleName()
              + " has no constructor that takes "
              + parameterTypes.stream().map(Class::getSimpleName).toList()
              + ".");
      return part;
    }
    Injection creator = part.creator;
    if (creator != null) {
      for (Map.Entry<Integer, Object> argument : arguments.entrySet()) {
        if (argument.getKey() < 0 || argument.getKey() >= creator.count()) {
          part.invalid(
              "Argument "
                  + argument.getKey()
                  + " is given, but the constructor of "
                  + type.simpleName()
                  + " takes "
                  + creator.count()
                  + ", counted from 0.");
        } else {
          supply(part, creator, argument.getKey(), argument.getValue());
        }
      }
    }
    for (Map.Entry<String, Object> property : properties.entrySet()) {
      Method setter = setter(part, property.getKey(), property.getValue());
      if (setter != null) {
        supply(part, classes.setter(part, setter), 0, property.getValue());
      }
    }
    return part;
  }

  private static @Nullable Method setter(Part.Draft part, String property, Object value) {
    String name = "set" + Character.toUpperCase(property.charAt(0)) + property.substring(1);
    List<Method> setters = new ArrayList<>();
    for (Method method : part.type.load().getMethods()) {
      if (method.getName().equals(name)
          && method.getParameterCount() == 1
          && !Modifier.isStatic(method.getModifiers())) {
        setters.add(method);
      }
    }
    if (setters.stream().anyMatch(method -> !method.isBridge())) {
      setters.removeIf(Method::isBridge);
    }
    if (setters.size() > 1) {
      Class<?> given =
          value instanceof Contract<?> contract
              ? TypeRef.of(contract.type()).load()
              : value.getClass();
      setters.removeIf(
          method ->
              !Primitives.box(method.getParameterTypes()[0])
                  .isAssignableFrom(Primitives.box(given)));
    }
    if (setters.size() == 1) {
      return setters.get(0);
    }
    part.invalid(
        part.type.simpleName()
            + " needs exactly one public "
            + name
            + " that fits the property \""
            + property
            + "\", but has "
            + setters.size()
            + ".");
    return null;
  }

  /**
   * Returns whether a parameter is a collection or array, and is given the contract of its
   * elements.
   */
  private static boolean gathers(PartImport.Draft need, Class<?> given) {
    Class<?> declared = need.contract.type.load();
    return need.cardinality == Cardinality.ONE
        && need.wrapper == PartImport.Wrapper.NONE
        && !declared.isAssignableFrom(given)
        && (declared.isArray()
            || declared == List.class
            || declared == Set.class
            || declared == Collection.class
            || declared == Iterable.class);
  }

  private static void supply(Part.Draft part, Injection injection, int index, Object value) {
    PartImport.Draft need = part.needs.get(injection.first() + index).toDraft();
    // What a registration names is required, even where Kotlin could do without it.
    if (need.absence != PartImport.Absence.EMPTY) {
      need.absence = PartImport.Absence.EMPTY;
      need.cardinality = Cardinality.ONE;
    }
    Class<?> wanted;
    Class<?> given;
    if (value instanceof Contract<?> contract) {
      ContractKey key = Contracts.keyOf(contract);
      given = key.type.load();
      if (gathers(need, given)) {
        PartVariants.importMany(need, part);
      }
      wanted = need.contract.type.load();
      // The parameter knows the type arguments that a plain class leaves out.
      need.contract =
          given == wanted && !key.type.isParameterized()
              ? new ContractKey(need.contract.type, key.name)
              : key;
    } else {
      wanted = Primitives.box(injection.member().parameters().get(index).load());
      given = value.getClass();
      need.source = PartImport.Source.CONSTANT;
      need.constant = value;
    }
    if (!wanted.isAssignableFrom(given)) {
      part.invalid(
          need.site
              + " takes a "
              + wanted.getSimpleName()
              + ", but is given a "
              + given.getSimpleName()
              + ".");
    }
    part.needs.set(injection.first() + index, need.build());
  }
}
