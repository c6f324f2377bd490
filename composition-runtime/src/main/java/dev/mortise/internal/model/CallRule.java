package dev.mortise.internal.model;

import dev.mortise.Interceptor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Which calls an interceptor takes. It travels as the metadata of the interceptor's offer.
 *
 * @param contract the binary name of the exported interface; empty for any
 * @param method the method name, in which a star stands for any text
 * @param annotation the binary name of a required annotation; empty for none
 * @param conditions required metadata, each as {@code key} or {@code key=value}
 * @param required whether a selected call throws if the interceptor cannot take it
 */
public record CallRule(
    String contract, String method, String annotation, List<String> conditions, boolean required) {
  public CallRule(String contract, String method, String annotation, List<String> conditions) {
    this(contract, method, annotation, conditions, false);
  }

  /** Reads the rule of an interceptor's offer. */
  public static CallRule of(PartExport offer) {
    Map<String, Object> entries = offer.metadata.asMap();
    List<String> conditions = new ArrayList<>();
    for (Object condition : MetadataValues.elements(entries.get("where"))) {
      conditions.add(condition.toString());
    }
    return new CallRule(
        String.valueOf(entries.get("contract")),
        String.valueOf(entries.get("method")),
        String.valueOf(entries.get("annotatedWith")),
        conditions,
        entries.containsKey("required"));
  }

  /** Returns the offer of an interceptor that follows this rule. Its priority is the order. */
  public PartExport toExport(int order) {
    Map<String, Object> entries =
        new TreeMap<>(
            Map.of(
                "contract",
                contract,
                "method",
                method,
                "annotatedWith",
                annotation,
                "where",
                List.copyOf(conditions)));
    if (required) {
      entries.put("required", true);
    }
    return new PartExport(
        new ContractKey(TypeRef.of(Interceptor.class), ""),
        order,
        new MetadataMap(entries, null),
        PartExport.Role.INTERCEPTOR);
  }

  /** Returns whether some calls on an export might be taken, judging by its definition alone. */
  public boolean selects(PartExport export) {
    return (contract.isEmpty() || contract.equals(export.contract.type.name))
        && export.metadata.satisfies(conditions);
  }

  /** Returns whether this takes every call on every exported interface. */
  public boolean selectsEverything() {
    return contract.isEmpty() && annotation.isEmpty() && conditions.isEmpty() && method.equals("*");
  }

  public boolean selectsMethod(String name) {
    String[] pieces = method.split("\\*", -1);
    if (pieces.length == 1 || !name.startsWith(pieces[0])) {
      return name.equals(method);
    }
    int from = pieces[0].length();
    for (int i = 1; i < pieces.length - 1; i++) {
      int found = name.indexOf(pieces[i], from);
      if (found < 0) {
        return false;
      }
      from = found + pieces[i].length();
    }
    return name.substring(from).endsWith(pieces[pieces.length - 1]);
  }
}
