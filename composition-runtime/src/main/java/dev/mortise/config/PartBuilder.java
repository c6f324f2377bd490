package dev.mortise.config;

import dev.mortise.Contract;
import dev.mortise.Interceptor;
import dev.mortise.catalog.Calls;
import dev.mortise.catalog.Registration;
import dev.mortise.internal.model.Fault;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.ReflectedTypes;
import dev.mortise.internal.model.TypeMatching;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.internal.values.Mistake;
import dev.mortise.report.Origin;
import dev.mortise.report.ProblemCode;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns one entry into a part, by way of a {@link Registration}. */
final class PartBuilder {
  private final Node node;
  private final Types types;
  private final Values values;
  private final Mistakes mistakes;
  private final int mistakesBefore;
  private final Origin origin;

  PartBuilder(Entry entry, ClassLoader loader, Settings settings, Mistakes mistakes) {
    this.node = entry.node();
    this.types = new Types(loader, entry.aliases());
    this.values = new Values(types, settings.converters(), mistakes);
    this.mistakes = mistakes;
    this.mistakesBefore = mistakes.count();
    Origin file =
        entry.isInPlugin()
            ? Origin.ofPlugin(node.get("plugin"), settings.fileName())
            : Origin.of(settings.fileName());
    this.origin = file.atLine(node.line);
  }

  /** Returns the part, or null if a mistake in the entry is on record. */
  @Nullable Part build() {
    return mistakes.attempt(node, () -> node.tag.equals("value") ? value() : classPart());
  }

  private @Nullable Part value() {
    TypeRef type =
        types.load(node.get("type", node.children("item").isEmpty() ? "String" : "List[String]"));
    Object value = values.read(node, type);
    return value == null ? null : finish(holding(contract(type, node), value));
  }

  @SuppressWarnings("unchecked") // the value was converted to the contract's type
  private static <T> Registration<T> holding(Contract<T> contract, Object value) {
    return Registration.of(contract).toInstance((T) value);
  }

  private @Nullable Part classPart() {
    TypeRef named = type(node, "class");
    TypeRef stated =
        node.tag.equals("interceptor")
            ? TypeRef.of(Interceptor.class)
            : node.has("contract") ? type(node, "contract") : named;
    if (named == null || node.damaged) {
      return null;
    } else if (named.load().isArray() || named.load().isPrimitive()) {
      throw new Mistake(named + " is no class that can be built; use <value>.");
    }
    TypeRef contract = stated == null ? named : exported(named, stated);
    Registration<?> registration = Registration.of(contract(contract, node)).to(named.load());
    for (Node export : node.children("export")) {
      TypeRef further = type(export, "contract");
      if (further != null) {
        registration.alsoAs(contract(exported(named, further), export));
      }
    }
    for (Node rule : node.children("calls")) {
      Calls calls = CallSelection.read(rule, types, mistakes);
      if (calls != null) {
        registration.intercepts(calls, node.number("order"));
      }
    }
    if (node.tag.equals("decorator")) {
      registration.decorates(node.number("order"));
    }
    switch (node.get("lifetime", "")) {
      case "shared" -> registration.shared();
      case "non-shared" -> registration.nonShared();
      case "scoped" -> registration.scoped(node.get("scope"));
      case "per-call" -> registration.scopePerCall(node.get("scope"));
      default -> {}
    }
    new Arguments(closed(named, contract), types, values, mistakes).supply(node, registration);
    if (node.children("arg").isEmpty() && leavesChoiceToUs(named.load())) {
      registration.constructor();
    }
    return finish(registration);
  }

  /** Of several unmarked constructors, an entry without arguments means the one that takes none. */
  private static boolean leavesChoiceToUs(Class<?> type) {
    return type.getDeclaredConstructors().length > 1
        && Arrays.stream(type.getDeclaredConstructors()).anyMatch(c -> c.getParameterCount() == 0)
        && Part.of(Registration.of(type).build()).faults.stream()
            .anyMatch(fault -> fault.code() == ProblemCode.NO_CONSTRUCTOR);
  }

  /** Returns a contract with the type arguments that the class's own, if it has any, give it. */
  private TypeRef exported(TypeRef implementation, TypeRef contract) {
    if (!contract.load().isAssignableFrom(implementation.load())) {
      mistakes.add(node.line, implementation + " does not implement " + contract + ".");
    } else if (implementation.isParameterized()) {
      TypeRef actual = ReflectedTypes.asSupertype(implementation, contract.load());
      if (TypeMatching.accepts(contract, actual)) {
        return actual;
      }
      mistakes.add(node.line, implementation + " is a " + actual + ", not a " + contract + ".");
    }
    return contract;
  }

  /** Returns a generic class with the type arguments that its contract gives it. */
  private static TypeRef closed(TypeRef implementation, TypeRef contract) {
    if (implementation.isParameterized() || !contract.isParameterized()) {
      return implementation;
    }
    List<TypeRef> variables = new ArrayList<>();
    for (TypeVariable<?> variable : implementation.load().getTypeParameters()) {
      variables.add(TypeRef.of(variable));
    }
    TypeRef open = implementation.withArguments(variables);
    Map<String, TypeRef> closing = new HashMap<>();
    return TypeMatching.unify(ReflectedTypes.asSupertype(open, contract.load()), contract, closing)
        ? open.substitute(closing)
        : implementation;
  }

  private @Nullable Part finish(Registration<?> registration) {
    if (mistakes.count() > mistakesBefore || isDamaged(node)) {
      return null;
    }
    Map<String, List<String>> metadata = new LinkedHashMap<>();
    for (Node meta : node.children("meta")) {
      metadata.computeIfAbsent(meta.get("key"), key -> new ArrayList<>()).add(meta.text.value());
    }
    metadata.forEach(
        (key, all) -> registration.metadata(key, all.size() == 1 ? all.get(0) : List.copyOf(all)));
    Part part = Part.of(registration.priority(node.number("priority")).origin(origin).build());
    for (Fault fault : part.faults) {
      mistakes.add(node.line, fault.message());
    }
    return part.faults.isEmpty() ? part : null;
  }

  private static boolean isDamaged(Node node) {
    return node.damaged || node.children.stream().anyMatch(PartBuilder::isDamaged);
  }

  private @Nullable TypeRef type(Node element, String attribute) {
    String name = element.find(attribute);
    return name == null ? null : mistakes.attempt(element, () -> types.load(name));
  }

  private static Contract<?> contract(TypeRef type, Node element) {
    return Contract.ofType(ReflectedTypes.load(type.boxed())).named(element.get("name", ""));
  }
}
