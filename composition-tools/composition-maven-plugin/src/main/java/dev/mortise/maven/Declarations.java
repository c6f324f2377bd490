package dev.mortise.maven;

import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.Cardinality;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The parts of one project, as a container would judge them. No part is built. */
record Declarations(List<PartDefinition> parts) implements Catalog {
  /** These depend on the host, its Java and the other plug-ins, which a build does not know. */
  private static final Set<ProblemCode> UNDECIDED =
      Set.of(
          ProblemCode.MISSING_EXPORT,
          ProblemCode.AMBIGUOUS_EXPORT,
          ProblemCode.AMBIGUOUS_OPTIONAL,
          ProblemCode.NEAR_MISS,
          ProblemCode.NEWER_JAVA);

  static Declarations of(List<Part> parts) {
    Set<String> exported =
        parts.stream()
            .flatMap(part -> Stream.concat(Stream.of(part), part.members.stream()))
            .flatMap(part -> part.offers.stream())
            .map(offer -> offer.contract.bucket)
            .collect(Collectors.toSet());
    return new Declarations(
        parts.stream().<PartDefinition>map(part -> trustingTheHost(part, exported)).toList());
  }

  /** Makes imports from outside optional, so that their absence hides no cycle or wrong scope. */
  private static Part trustingTheHost(Part part, Set<String> exported) {
    Part.Draft draft = part.toDraft();
    draft.members.replaceAll(member -> trustingTheHost(member, exported));
    draft.needs.replaceAll(
        need -> {
          PartImport.Draft changed = need.toDraft();
          if (need.source == PartImport.Source.EXPORTS
              && need.cardinality == Cardinality.ONE
              && !exported.contains(need.contract.bucket)) {
            changed.cardinality = Cardinality.OPTIONAL;
          }
          return changed.build();
        });
    return draft.build();
  }

  /** Returns what is wrong wherever these parts run. */
  List<Problem> mistakes() {
    try (CompositionContainer container =
        CompositionContainer.builder().catalog(this).deferEagerParts().build()) {
      return container.report().problems().stream()
          .filter(problem -> !UNDECIDED.contains(problem.code()))
          .toList();
    }
  }

  /** Returns the class that has a problem, whose subject may be one of its members. */
  String classOf(Problem problem) {
    return parts.stream()
        .map(PartDefinition::name)
        .filter(problem.subject()::startsWith)
        .max(Comparator.comparingInt(String::length))
        .orElse(problem.subject());
  }
}
