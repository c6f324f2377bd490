package dev.mortise.cli;

import dev.mortise.CreationPolicy;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.CompositionReport;
import dev.mortise.report.ImportStatus;
import dev.mortise.report.Origin;
import dev.mortise.report.PartStatus;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Explains contracts by letting the binder judge a made-up part that imports them. */
final class ContractAnswers {
  private static final Origin QUESTION = Origin.of("the question");

  private final Composition composition;

  ContractAnswers(Composition composition) {
    this.composition = composition;
  }

  /** Returns the contracts that a word names: by type, by type and name, or by name alone. */
  List<ContractKey> named(String word) {
    ContractPattern pattern = ContractPattern.of(word);
    List<ContractKey> known =
        Stream.concat(
                Composition.withMembers(composition.parts)
                    .flatMap(part -> part.offers.stream())
                    .filter(offer -> offer.role == PartExport.Role.EXPORT)
                    .map(offer -> offer.contract),
                Composition.importsOf(composition.parts).map(need -> need.contract))
            .filter(contract -> contract.type.variables().isEmpty())
            .distinct()
            .toList();
    List<ContractKey> found =
        known.stream()
            .filter(
                each -> pattern.name() == null ? pattern.matchesType(each) : pattern.matches(each))
            .toList();
    if (found.isEmpty()) {
      found = known.stream().filter(each -> !word.isEmpty() && each.name.equals(word)).toList();
    }
    if (!found.isEmpty()) {
      return found;
    }
    return known.stream()
        .filter(pattern::matchesType)
        .map(each -> each.type)
        .findFirst()
        .or(() -> ofHost(pattern.type()))
        .map(type -> new ContractKey(type, Objects.requireNonNullElse(pattern.name(), "")))
        .stream()
        .toList();
  }

  private Optional<TypeRef> ofHost(String className) {
    return composition.host.getResource(className.replace('.', '/') + ".class") == null
        ? Optional.empty()
        : Optional.of(TypeRef.named(className, composition.host));
  }

  Answer explain(ContractKey contract) {
    Part one = importer(contract.toString(), contract, Cardinality.ONE);
    Part many = importer("all", contract, Cardinality.MANY);
    CompositionReport report = composition.bindWith(List.of(one, many));
    List<String> suppliers = suppliersOf(many, report);
    List<String> facts = new ArrayList<>();
    suppliers.forEach(supplier -> facts.add("exported by " + supplier));
    if (suppliers.size() > 1) {
      List<String> winner = suppliersOf(one, report);
      facts.add(
          "an import of one "
              + (winner.isEmpty() ? "is ambiguous" : "gets " + winner.get(0))
              + "; an import of many gets all");
    }
    List<Problem> problems = new ArrayList<>();
    for (PartStatus part : composition.report.parts()) {
      for (ImportStatus each : part.imports()) {
        if (each.contract().equals(contract.toString())) {
          facts.add("imported by " + part.name() + " (" + part.origin() + "), " + each.site());
        }
      }
      if (!suppliers.isEmpty() && !part.available() && part.exports().contains(one.name)) {
        problems.addAll(composition.problemsOf(part));
      }
    }
    report.problems().stream()
        .filter(each -> each.code() == ProblemCode.MISSING_EXPORT)
        .filter(each -> each.origin().equals(Optional.of(QUESTION)))
        .map(ContractAnswers::withoutOrigin)
        .forEach(problems::add);
    return new Answer("contract", contract.toString(), !suppliers.isEmpty(), facts, problems);
  }

  private static Problem withoutOrigin(Problem problem) {
    Problem.Builder copy = Problem.builder(problem.code(), problem.subject(), problem.message());
    problem.nearMisses().forEach(copy::nearMiss);
    problem.causes().forEach(copy::cause);
    return copy.build();
  }

  private static Part importer(String name, ContractKey contract, Cardinality cardinality) {
    PartImport.Draft need = new PartImport.Draft("An import", contract);
    need.cardinality = cardinality;
    Part.Draft part = new Part.Draft(Part.Kind.CLASS, name, TypeRef.OBJECT, QUESTION);
    part.policy = CreationPolicy.NON_SHARED;
    part.needs.add(need.build());
    return part.build();
  }

  private static List<String> suppliersOf(Part importer, CompositionReport report) {
    return report.parts().stream()
        .filter(part -> part.origin().equals(QUESTION) && part.name().equals(importer.name))
        .flatMap(part -> part.imports().get(0).suppliers().stream())
        .map(supplier -> supplier.name() + " (" + supplier.origin() + ")")
        .toList();
  }
}
