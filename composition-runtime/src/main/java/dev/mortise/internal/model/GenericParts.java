package dev.mortise.internal.model;

import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Closes open generic parts (rule 2). */
public final class GenericParts {
  /** Stops a part that imports ever deeper instances of itself. */
  private static final int DEEPEST_TYPE = 8;

  private GenericParts() {}

  /**
   * What tells one closing of an open part from another.
   *
   * @param type the class with its arguments
   */
  public record Closing(Part open, TypeRef type) {}

  /**
   * Returns the closing in which an offer of an open part is the wanted contract, or null if none
   * is.
   */
  public static @Nullable Closing closingFor(Part open, PartExport offer, ContractKey wanted) {
    Map<String, TypeRef> values = new HashMap<>();
    if (!TypeMatching.unify(offer.contract.type, wanted.type, values)) {
      return null;
    }
    for (String variable : open.variables.keySet()) {
      values.putIfAbsent(variable, TypeRef.WILDCARD);
    }
    List<TypeRef> arguments = new ArrayList<>();
    for (Map.Entry<String, List<TypeRef>> variable : open.variables.entrySet()) {
      TypeRef value = TypeRef.variable(variable.getKey()).substitute(values);
      for (TypeRef bound : variable.getValue()) {
        if (!value.isWildcard() && !TypeMatching.isSubtype(value, bound.substitute(values))) {
          return null;
        }
      }
      arguments.add(value);
    }
    return new Closing(open, open.type.withArguments(arguments));
  }

  public static Part close(Closing closing) {
    Map<String, TypeRef> values = new HashMap<>();
    for (String variable : closing.open.variables.keySet()) {
      values.put(variable, closing.type.arguments.get(values.size()));
    }
    Part.Draft part = closing.open.toDraft();
    part.identity = closing;
    part.type = closing.type;
    part.name = closing.type.toString();
    part.variables = Map.of();
    part.members.clear();
    substitute(part, values);
    // A closing over a plug-in's type comes and goes with that plug-in.
    for (IsolatedLoader plugin : closing.type.plugins()) {
      if (part.origin.pluginId().isEmpty()) {
        part.origin = plugin.origin();
      }
    }
    if (closing.type.depth() > DEEPEST_TYPE) {
      part.needs.clear();
      part.fault(
          ProblemCode.TOO_DEEP,
          "Its type arguments nest more than "
              + DEEPEST_TYPE
              + " deep; the generic part seems to import itself without end.");
    }
    return part.build();
  }

  /** Replaces type variables in the offers and imports of a part. */
  public static void substitute(Part.Draft part, Map<String, TypeRef> values) {
    for (int i = 0; i < part.offers.size(); i++) {
      PartExport offer = part.offers.get(i);
      part.offers.set(
          i,
          new PartExport(
              offer.contract.substitute(values), offer.priority, offer.metadata, offer.role));
    }
    for (int i = 0; i < part.needs.size(); i++) {
      PartImport.Draft need = part.needs.get(i).toDraft();
      need.contract = need.contract.substitute(values);
      need.mapKeyType = need.mapKeyType.substitute(values);
      part.needs.set(i, need.build());
    }
  }
}
