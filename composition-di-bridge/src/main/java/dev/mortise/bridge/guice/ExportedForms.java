package dev.mortise.bridge.guice;

import com.google.inject.util.Types;
import dev.mortise.Contract;
import dev.mortise.catalog.Catalog;
import dev.mortise.definition.ExportDefinition;
import dev.mortise.definition.PartDefinition;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringTokenizer;

/**
 * Finds the names, marker qualifiers and type arguments under which catalogs export a class, since
 * Guice needs a binding for each.
 */
final class ExportedForms {
  private final Class<?> type;
  private final ClassLoader host;

  private ExportedForms(Class<?> type) {
    this.type = type;
    ClassLoader own = type.getClassLoader();
    this.host = own != null ? own : Thread.currentThread().getContextClassLoader();
  }

  static Set<Contract<?>> of(Class<?> type, List<Catalog> catalogs) {
    ExportedForms reader = new ExportedForms(type);
    Set<Contract<?>> forms = new LinkedHashSet<>();
    for (Catalog catalog : catalogs) {
      for (PartDefinition part : catalog.parts()) {
        for (ExportDefinition export : part.exports()) {
          if ((export.contractType() + "<").startsWith(type.getName() + "<")) {
            reader.add(export, forms);
          }
        }
      }
    }
    return forms;
  }

  private void add(ExportDefinition export, Set<Contract<?>> forms) {
    try {
      forms.add(bindable(named(Contract.of(type), export.contractName())));
      Deque<String> tokens = new ArrayDeque<>();
      for (Object token :
          Collections.list(new StringTokenizer(export.contractType(), "<>,", true))) {
        tokens.add(token.toString().strip());
      }
      if (!export.contractType().contains("[")) {
        forms.add(bindable(named(Contract.ofType(read(tokens)), export.contractName())));
      }
    } catch (ClassNotFoundException | LinkageError | RuntimeException ignored) {
      // No key can be made of a plug-in's own class, a wildcard, or a qualifier that has members or
      // that Guice does not know. What a jar says must never stop the injector.
    }
  }

  /** Throws if Guice has no key for the contract. */
  private static Contract<?> bindable(Contract<?> contract) {
    GuiceKeys.keyOf(contract);
    return contract;
  }

  private Contract<?> named(Contract<?> contract, String name) throws ClassNotFoundException {
    return name.startsWith("@")
        ? contract.qualifiedBy(load(name.substring(1)).asSubclass(Annotation.class))
        : contract.named(name);
  }

  private Type read(Deque<String> tokens) throws ClassNotFoundException {
    Class<?> raw = load(tokens.remove());
    if (!"<".equals(tokens.peek())) {
      return raw;
    }
    List<Type> arguments = new ArrayList<>();
    while (!tokens.remove().equals(">")) {
      arguments.add(read(tokens));
    }
    return Types.newParameterizedTypeWithOwner(
        raw.getEnclosingClass(), raw, arguments.toArray(Type[]::new));
  }

  private Class<?> load(String name) throws ClassNotFoundException {
    return Class.forName(name, false, host);
  }
}
