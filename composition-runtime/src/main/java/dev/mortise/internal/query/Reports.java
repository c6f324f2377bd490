package dev.mortise.internal.query;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Explainer;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.concurrent.SlowTasks;
import dev.mortise.internal.interception.UnwrappedExports;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.model.GenericParts;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.CompositionReport;
import dev.mortise.report.ImportStatus;
import dev.mortise.report.Origin;
import dev.mortise.report.PartStatus;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import dev.mortise.report.Severity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Gathers a container's report. */
public final class Reports {
  private Reports() {}

  /** Adds what the container knows to the problems of its sources. */
  public static CompositionReport of(
      QueriedContainer container, State state, List<Problem> problems) {
    Explainer explainer = new Explainer(state.snapshot);
    Set<Problem> fromCatalogs = new HashSet<>(problems);

    List<PartStatus> parts = new ArrayList<>();
    for (Binding binding : state.snapshot.bindings()) {
      ManagedPart managed = binding.hasRuntime() ? ManagedPart.of(binding) : null;
      Problem failure = managed == null ? null : managed.failure;
      // A closed generic is a cause where it matters; as an entry it would depend on earlier
      // queries.
      if (!(binding.part.identity instanceof GenericParts.Closing)) {
        parts.add(status(binding, state.snapshot, managed != null && managed.isRunning()));
        problems.addAll(explainer.problemsOf(binding));
      }
      if (failure != null) {
        problems.add(failure);
      }
      if (!state.wrappers.isEmpty() && !binding.isRejected()) {
        problems.addAll(UnwrappedExports.of(binding, state.wrappers));
      }
    }
    problems.addAll(container.missedExports(state.snapshot));
    problems.addAll(container.recentProblems());
    problems.addAll(SlowTasks.of(container));
    // A configuration file can make parts of a plug-in's classes, which its catalog cannot know.
    problems.removeIf(
        problem -> problem.code() == ProblemCode.EMPTY_PLUGIN && hasParts(problem, parts));
    problems.removeIf(
        problem ->
            fromCatalogs.contains(problem)
                && problem.code() == ProblemCode.IGNORED_DECLARATION
                && isWiredElsewhere(problem, parts));
    // One catalog can be reached by several paths.
    return new CompositionReport(parts, problems.stream().distinct().toList());
  }

  private static boolean isWiredElsewhere(Problem ofClass, List<PartStatus> parts) {
    return parts.stream()
        .anyMatch(part -> part.name().equals(ofClass.subject()) && !part.exports().isEmpty());
  }

  private static boolean hasParts(Problem ofPlugin, List<PartStatus> parts) {
    Optional<String> id = ofPlugin.origin().flatMap(Origin::pluginId);
    return id.isPresent() && parts.stream().anyMatch(part -> part.origin().pluginId().equals(id));
  }

  public static void requireNoErrors(CompositionReport report) {
    List<Problem> errors = new ArrayList<>();
    for (Problem problem : report.problems()) {
      // A refused file must not keep the host down, as the version before it serves.
      if (problem.code().severity() == Severity.ERROR
          && problem.code() != ProblemCode.CHANGE_REFUSED) {
        errors.add(problem);
      }
    }
    if (!errors.isEmpty()) {
      throw new ChangeRefusedException(
          "A strict container cannot start with errors.", errors, null);
    }
  }

  private static PartStatus status(Binding binding, Snapshot snapshot, boolean running) {
    Part part = binding.part;
    List<ImportStatus> imports = new ArrayList<>();
    for (int i = 0; i < part.needs.size(); i++) {
      PartImport need = part.needs.get(i);
      if (need.source == PartImport.Source.EXPORTS || need.source == PartImport.Source.DECLARER) {
        Match[] wires =
            need.isBound() || binding.isRejected() || part.isOpenGeneric()
                ? binding.wires(i)
                : snapshot.select(need);
        imports.add(
            new ImportStatus(
                need.site,
                need.contract.toString(),
                Arrays.stream(wires).map(wire -> supplier(wire.binding.part)).toList()));
      }
    }
    return new PartStatus(
        part.name,
        part.origin,
        !binding.isRejected(),
        running,
        part.offers.stream().map(offer -> offer.contract.toString()).toList(),
        imports);
  }

  private static ImportStatus.Supplier supplier(Part part) {
    Part listed = part.identity instanceof GenericParts.Closing closing ? closing.open() : part;
    return new ImportStatus.Supplier(listed.name, listed.origin);
  }
}
