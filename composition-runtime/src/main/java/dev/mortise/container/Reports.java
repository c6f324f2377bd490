package dev.mortise.container;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Explainer;
import dev.mortise.internal.binding.Match;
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
import java.util.List;
import java.util.Optional;

/** Gathers a container's report. */
final class Reports {
  private Reports() {}

  static CompositionReport of(Home home, State state) {
    List<Problem> problems = new ArrayList<>();
    home.catalogs.forEach(catalog -> problems.addAll(catalog.problems()));
    problems.addAll(state.sources.overlayProblems());
    Explainer explainer = new Explainer(state.snapshot);
    List<Match> wrappers = state.snapshot.wrappers();
    List<PartStatus> parts = new ArrayList<>();
    for (Binding binding : state.snapshot.bindings()) {
      Cell cell = (Cell) binding.runtime;
      Problem failure = cell == null ? null : cell.failure;
      // A closed generic is a cause where it matters; as an entry it would depend on earlier
      // queries.
      if (!(binding.part.identity instanceof GenericParts.Closing)) {
        parts.add(status(binding, cell != null && cell.isRunning()));
        problems.addAll(explainer.problemsOf(binding));
      }
      if (failure != null) {
        problems.add(failure);
      }
      if (!wrappers.isEmpty() && !binding.isRejected()) {
        problems.addAll(UnwrappedExports.of(binding, wrappers));
      }
    }
    problems.addAll(home.closeFailures.all());
    // A configuration file can make parts of a plug-in's classes, which its catalog cannot know.
    problems.removeIf(
        problem -> problem.code() == ProblemCode.EMPTY_PLUGIN && hasParts(problem, parts));
    // One catalog can be reached by several paths.
    return new CompositionReport(parts, problems.stream().distinct().toList());
  }

  private static boolean hasParts(Problem ofPlugin, List<PartStatus> parts) {
    Optional<String> id = ofPlugin.origin().flatMap(Origin::pluginId);
    return id.isPresent() && parts.stream().anyMatch(part -> part.origin().pluginId().equals(id));
  }

  static void requireNoErrors(Home home, State state) {
    CompositionReport report = of(home, state);
    if (report.hasErrors()) {
      throw new ChangeRefusedException(
          "A strict container cannot start with errors.",
          report.problems().stream()
              .filter(problem -> problem.code().severity() == Severity.ERROR)
              .toList(),
          null);
    }
  }

  private static PartStatus status(Binding binding, boolean running) {
    Part part = binding.part;
    List<ImportStatus> imports = new ArrayList<>();
    for (int i = 0; i < part.needs.size(); i++) {
      PartImport need = part.needs.get(i);
      if (need.source == PartImport.Source.EXPORTS || need.source == PartImport.Source.DECLARER) {
        Match[] wires =
            need.isBound() || binding.isRejected() || part.isOpenGeneric()
                ? binding.wires(i)
                : ((Home) binding.home).state.snapshot.select(need);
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
