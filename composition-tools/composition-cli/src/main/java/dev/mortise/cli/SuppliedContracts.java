package dev.mortise.cli;

import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeMatching;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/** Makes stand-ins for what the host supplies at run time, cut to fit the imports that ask. */
final class SuppliedContracts {
  static final Origin ORIGIN = Origin.of("supplied at run time");

  private SuppliedContracts() {}

  static List<Part> standIns(List<String> declared, List<Part> parts) {
    List<ContractPattern> patterns = declared.stream().map(ContractPattern::of).toList();
    Map<ContractKey, List<String>> conditions = new LinkedHashMap<>();
    for (PartImport need : Composition.importsOf(parts).toList()) {
      if (patterns.stream().anyMatch(pattern -> pattern.matches(need.contract))) {
        conditions.computeIfAbsent(need.contract, key -> new ArrayList<>()).addAll(need.conditions);
      }
    }
    // No import may find two stand-ins.
    merge(
        conditions, (closed, open) -> TypeMatching.unify(open.type, closed.type, new HashMap<>()));
    merge(conditions, (wide, narrow) -> narrow.type.variables().isEmpty() && wide.accepts(narrow));
    List<Part> standIns = new ArrayList<>();
    conditions.forEach((contract, asked) -> standIns.add(standIn(contract, asked)));
    return standIns;
  }

  /** Drops each contract that another one's stand-in serves as well. */
  private static void merge(
      Map<ContractKey, List<String>> conditions, BiPredicate<ContractKey, ContractKey> isServedBy) {
    for (ContractKey contract : List.copyOf(conditions.keySet())) {
      conditions.entrySet().stream()
          .filter(
              other ->
                  !other.getKey().equals(contract) && other.getKey().name.equals(contract.name))
          .filter(other -> isServedBy.test(contract, other.getKey()))
          .findFirst()
          .ifPresent(other -> other.getValue().addAll(conditions.remove(contract)));
    }
  }

  private static Part standIn(ContractKey contract, List<String> conditions) {
    Map<String, List<String>> metadata = new TreeMap<>();
    for (String condition : conditions) {
      String[] keyAndValue = condition.split("=", 2);
      metadata
          .computeIfAbsent(keyAndValue[0].strip(), key -> new ArrayList<>())
          .add(keyAndValue[keyAndValue.length - 1].strip());
    }
    PartExport offer = new PartExport(contract, 0, new MetadataMap(new TreeMap<>(metadata), null));
    Part.Draft part = Part.Draft.made(Part.Kind.BORROWED, offer, ORIGIN, null);
    part.batch = true;
    part.variables =
        contract.type.variables().stream()
            .collect(Collectors.toMap(variable -> variable, variable -> List.of(TypeRef.OBJECT)));
    return part.build();
  }
}
