package dev.mortise.internal.discovery;

import dev.mortise.definition.Cardinality;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;

/** Reads the shape of an import from its declared type. */
final class ImportShapes {
  private ImportShapes() {}

  /** Records the cardinality, collection and wrapper in the need, and returns the contract type. */
  static TypeRef unwrap(TypeRef declared, boolean many, PartImport.Draft need, Part.Draft part) {
    TypeRef element = declared.isWildcard() ? declared.arguments.get(0) : declared;
    if (declared.is("dev.mortise.Live")) {
      need.cardinality = Cardinality.LIVE;
      element = argument(declared, 0, need, part);
    } else if (many) {
      need.cardinality = Cardinality.MANY;
      element = gathered(declared, need, part);
    } else if (declared.is("java.util.Optional")) {
      need.cardinality = Cardinality.OPTIONAL;
      element = argument(declared, 0, need, part);
    }
    if (need.gathering != PartImport.Gathering.MAP) {
      need.mapKey = "";
    }
    PartImport.Wrapper wrapper = wrapper(element);
    if (wrapper != PartImport.Wrapper.NONE && need.cardinality != Cardinality.LIVE) {
      need.wrapper = wrapper;
      need.providerType = element.is("javax.inject.Provider") ? element.raw() : null;
      element = argument(element, 0, need, part);
    }
    if (isWrapper(element)) {
      part.invalid(
          need.site
              + " has the shape "
              + declared.simpleName()
              + "; Optional or a collection goes outside, one of Lazy, Provider and ExportFactory inside, and Live stands alone.");
    }
    return element;
  }

  /** Returns whether an import of a type asks for the type inside it. */
  static boolean isWrapper(TypeRef type) {
    return wrapper(type) != PartImport.Wrapper.NONE
        || type.is("dev.mortise.Live")
        || type.is("java.util.Optional");
  }

  private static PartImport.Wrapper wrapper(TypeRef type) {
    return switch (type.name) {
      case "dev.mortise.Lazy" -> PartImport.Wrapper.LAZY;
      case "jakarta.inject.Provider", "javax.inject.Provider" -> PartImport.Wrapper.PROVIDER;
      case "dev.mortise.ExportFactory" -> PartImport.Wrapper.FACTORY;
      default -> PartImport.Wrapper.NONE;
    };
  }

  private static TypeRef gathered(TypeRef declared, PartImport.Draft need, Part.Draft part) {
    if (declared.kind == TypeRef.Kind.ARRAY) {
      need.gathering = PartImport.Gathering.ARRAY;
      return declared.arguments.get(0);
    }
    switch (declared.name) {
      case "java.util.List", "java.util.Collection", "java.lang.Iterable" ->
          need.gathering = PartImport.Gathering.LIST;
      case "java.util.Set" -> need.gathering = PartImport.Gathering.SET;
      case "java.util.Map" -> {
        return keyed(declared, need, part);
      }
      default -> {
        part.invalid(
            need.site
                + " has @ImportMany, but "
                + declared.simpleName()
                + " is not a List, Set, Collection, Iterable, Map or array.");
        return TypeRef.OBJECT;
      }
    }
    return argument(declared, 0, need, part);
  }

  private static TypeRef keyed(TypeRef declared, PartImport.Draft need, Part.Draft part) {
    need.gathering = PartImport.Gathering.MAP;
    need.mapKeyType = argument(declared, 0, need, part);
    if (need.mapKey.isEmpty()) {
      part.invalid(
          need.site
              + " is a Map, so it needs the metadata key that keys it: @ImportMany(key = \"...\").");
    } else if (!need.conditions.contains(need.mapKey)) {
      need.conditions = new ArrayList<>(need.conditions);
      need.conditions.add(need.mapKey);
    }
    return declared.arguments.isEmpty() ? TypeRef.OBJECT : argument(declared, 1, need, part);
  }

  private static TypeRef argument(TypeRef type, int index, PartImport.Draft need, Part.Draft part) {
    if (type.arguments.isEmpty()) {
      part.invalid(
          need.site
              + " uses "
              + type.simpleName()
              + " without a type argument, so its contract is unknown.");
      return TypeRef.OBJECT;
    }
    TypeRef argument = type.arguments.get(index);
    return argument.isWildcard() ? argument.arguments.get(0) : argument;
  }
}
