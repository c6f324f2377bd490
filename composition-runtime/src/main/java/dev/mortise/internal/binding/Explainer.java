package dev.mortise.internal.binding;

import dev.mortise.internal.model.AbsentClass;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Puts rejections and failed queries into words, down to their root causes (rule 25). */
public final class Explainer {
  private final Snapshot snapshot;
  private final Map<Binding, Problem> explained = new HashMap<>();
  private final Map<Snapshot, NearMisses> nearMisses = new HashMap<>();

  public Explainer(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  /** Returns a part's rejection and warnings. */
  public List<Problem> problemsOf(Binding binding) {
    List<Problem> problems = binding.part.warningsAsProblems();
    if (binding.rejection != null) {
      problems.add(0, whyRejected(binding));
      return problems;
    }
    for (Rejection warning : binding.warnings) {
      problems.add(describe(start(binding, warning), warning, snapshot));
    }
    Part part = binding.part;
    if (part.isIdle()) {
      problems.add(
          Problem.builder(
                  ProblemCode.NO_EXPORTS,
                  part.name,
                  "It exports nothing, so it is never built; add @Export, or register it.")
              .origin(part.origin)
              .build());
    }
    return problems;
  }

  public Problem whyRejected(Binding binding) {
    // A chain of rejections can be thousands long, so causes are explained first, without
    // recursion.
    Deque<Binding> open = new ArrayDeque<>(List.of(binding));
    Set<Binding> expanded = new HashSet<>();
    while (!open.isEmpty()) {
      Binding next = open.getFirst();
      Rejection rejection = Objects.requireNonNull(next.rejection);
      if (expanded.add(next) && !explained.containsKey(next)) {
        causes(rejection, snapshot.holding(next)).stream()
            .filter(cause -> !expanded.contains(cause))
            .forEach(open::addFirst);
      } else if (!explained.containsKey(open.removeFirst())) {
        explained.put(next, describe(start(next, rejection), rejection, snapshot.holding(next)));
      }
    }
    return Objects.requireNonNull(explained.get(binding));
  }

  /**
   * Explains why a need that is no bound part's has no match, or a tie.
   *
   * @param subject the contract of a query, or the class of an outside object
   */
  public Problem whyUnmet(String subject, PartImport need, Match[] found) {
    Rejection rejection =
        Rejection.of(
            found.length == 0 ? ProblemCode.MISSING_EXPORT : ProblemCode.AMBIGUOUS_EXPORT,
            need,
            found);
    List<Binding> causes = causes(rejection, snapshot);
    causes.forEach(this::whyRejected);
    return describe(
        Problem.builder(rejection.code(), subject, message(rejection, !causes.isEmpty())),
        rejection,
        snapshot);
  }

  private Problem.Builder start(Binding binding, Rejection rejection) {
    return Problem.builder(
            rejection.code(),
            binding.part.name,
            AbsentClass.explained(
                message(rejection, !causes(rejection, snapshot.holding(binding)).isEmpty()),
                binding.part.faults.isEmpty() ? null : binding.part.loader))
        .origin(binding.part.origin);
  }

  private Problem describe(Problem.Builder problem, Rejection rejection, Snapshot home) {
    PartImport need = rejection.need();
    if (need != null && !need.site.equals(PartImport.QUERY)) {
      problem.importSite(need.site);
    }
    for (Binding cause : causes(rejection, home)) {
      Problem known = explained.get(cause);
      if (known != null) {
        problem.cause(known);
      }
    }
    if (need != null
        && (rejection.code() == ProblemCode.MISSING_EXPORT
            || rejection.code() == ProblemCode.IGNORED_DECLARATION)
        && need.source == PartImport.Source.EXPORTS) {
      nearMisses.computeIfAbsent(home, NearMisses::new).of(need).forEach(problem::nearMiss);
    }
    return problem.build();
  }

  private static String message(Rejection rejection, boolean hasCauses) {
    PartImport need = rejection.need();
    if (need == null || rejection.code() == ProblemCode.PROVIDER_FAILED) {
      return rejection.text();
    }
    String wanted = need.contract.simpleName();
    return switch (rejection.code()) {
      case MISSING_EXPORT ->
          need.source == PartImport.Source.DECLARER
              ? "The class that declares it was rejected."
              : need.site
                  + " needs exactly one "
                  + wanted
                  + (hasCauses
                      ? "; what exports it was rejected."
                      : "; nothing that is exported matches.");
      case AMBIGUOUS_EXPORT ->
          need.site
              + " needs exactly one "
              + wanted
              + ", but "
              + tie(rejection)
              + ". Give one a higher priority or a name, or import many.";
      case AMBIGUOUS_OPTIONAL ->
          need.site
              + " is left empty: it takes one "
              + wanted
              + ", but "
              + tie(rejection)
              + ". Give one a higher priority or a name, or import many.";
      case IGNORED_DECLARATION ->
          "@javax.inject.Inject has no effect for "
              + need.site
              + ", as nothing exports "
              + wanted
              + ". Export one; to make it required, use jakarta.inject.";
      case ILLEGAL_CYCLE ->
          "The cycle "
              + path(rejection.involved())
              + " cannot be built: "
              + rejection.text()
              + ". Break it with Lazy or Provider.";
      case SCOPE_MISMATCH ->
          "It is shared, but "
              + need.site
              + " needs "
              + scoped(rejection)
              + (rejection.involved().get(0).needsLentScope()
                  ? ". Import a Provider and ask it each time, or have the host give that a scoped proxy."
                  : ". Mark it @Scoped or @NonShared, or import an ExportFactory that opens the scope.");
      default -> "It is shared, so " + need.site + " does not receive " + scoped(rejection) + ".";
    };
  }

  private static String tie(Rejection rejection) {
    List<String> names =
        rejection.involved().stream()
            .limit(10)
            .map(binding -> NearMisses.name(binding.part))
            .toList();
    return rejection.involved().size()
        + " tie: "
        + String.join(", ", names)
        + (names.size() < rejection.involved().size() ? ", ..." : "");
  }

  private static String path(List<Binding> cycle) {
    List<String> names =
        new ArrayList<>(cycle.stream().limit(20).map(binding -> binding.part.shortName()).toList());
    if (names.size() < cycle.size()) {
      names.add("... " + (cycle.size() - names.size()) + " more");
    }
    return String.join(" -> ", names) + " -> " + names.get(0);
  }

  private static String scoped(Rejection rejection) {
    Binding direct = rejection.involved().get(0);
    Part scoped = Objects.requireNonNullElse(direct.scoped, direct).part;
    return direct.part.shortName()
        + (scoped == direct.part ? "" : ", which needs " + scoped.shortName())
        + ", which lives in the scope \""
        + scoped.scope
        + "\"";
  }

  /** Returns the rejected parts that would have matched a missing import. */
  private static List<Binding> causes(Rejection rejection, Snapshot home) {
    PartImport need = rejection.need();
    if (need == null || rejection.code() != ProblemCode.MISSING_EXPORT) {
      return List.of();
    }
    List<Binding> causes = new ArrayList<>(rejection.involved());
    for (Snapshot each = home;
        each != null && need.source == PartImport.Source.EXPORTS;
        each = each.parent) {
      List<Match> matches =
          new ArrayList<>(each.tables.exporters.getOrDefault(need.contract.bucket, List.of()));
      for (Match[] answer : each.tables.answers.getOrDefault(need.contract, new Match[0][])) {
        Collections.addAll(matches, answer);
      }
      for (Match match : matches) {
        // An export whose class is absent cannot be compared, but is surely what was meant.
        if (match.binding.isRejected()
            && (Selector.matches(need, match)
                || (!match.binding.part.faults.isEmpty() && !match.binding.part.isOpenGeneric()))) {
          causes.add(match.binding);
        }
      }
    }
    return causes;
  }
}
