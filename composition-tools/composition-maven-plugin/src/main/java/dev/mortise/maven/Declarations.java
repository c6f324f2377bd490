package dev.mortise.maven;

import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** The parts of one project, as a container would judge them. No part is built. */
record Declarations(List<PartDefinition> parts) implements Catalog {
  /** These depend on the host, its Java and the other plug-ins, which a build does not know. */
  private static final Set<ProblemCode> UNDECIDED =
      Set.of(
          ProblemCode.MISSING_EXPORT,
          ProblemCode.AMBIGUOUS_EXPORT,
          ProblemCode.AMBIGUOUS_OPTIONAL,
          ProblemCode.NEWER_JAVA);

  static Declarations of(byte[] index, ClassLoader loader, String name) {
    return new Declarations(List.copyOf(PartIndex.partsOf(index, loader, Origin.of(name))));
  }

  /** Returns what is wrong wherever these parts run. */
  List<Problem> mistakes() {
    try (CompositionContainer container = CompositionContainer.of(this)) {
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
