package dev.mortise.internal.query;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Explainer;
import dev.mortise.internal.binding.MissedExports;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.GenericParts;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.CompositionReport;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Logs each problem of a container's bindings once, when it arises. */
final class ProblemLog implements Runnable {
  /** One missing export can reject thousands of parts. */
  private static final int MOST_AT_ONCE = 25;

  private final QueriedContainer container;

  /** The many-queries so far, by contract. */
  private final Map<ContractKey, PartImport> queries = new ConcurrentHashMap<>();

  /** Guarded by this. It holds only text, so that it keeps no plug-in loaded. */
  private Set<String> told = new HashSet<>();

  /**
   * Guarded by this: the parts' imports that can miss exports. It is null if any of these or of the
   * queries passes a part by, so that a change anywhere may make that a problem.
   */
  private @Nullable List<PartImport> importsThatMissNothing = List.of();

  /** Whether parts have come that no search has seen. */
  volatile boolean hasUnseenParts;

  ProblemLog(QueriedContainer container) {
    this.container = container;
  }

  /**
   * Notes a query for all exports of a contract, and returns whether it is the first of its kind.
   */
  boolean note(PartImport query) {
    return queries.putIfAbsent(query.contract, query) == null;
  }

  void logMissesOf(PartImport query) {
    MissedExports search = new MissedExports(container.snapshot(), queries.values());
    List<Problem> misses = search.of(query);
    List<Problem> fresh = new ArrayList<>(0);
    synchronized (this) {
      for (Problem miss : misses) {
        if (told.add(keyOf(miss))) {
          fresh.add(miss);
        }
      }
      importsThatMissNothing = search.hasSuspects() ? null : importsThatMissNothing;
    }
    log(fresh);
  }

  void forgetQueriesOfLeftTypes() {
    queries.keySet().removeIf(contract -> contract.type.hasLeft());
  }

  List<Problem> misses(Snapshot snapshot) {
    return new MissedExports(snapshot, queries.values()).ofAll();
  }

  @Override
  public void run() {
    List<Problem> fresh = new ArrayList<>(0);
    synchronized (this) {
      hasUnseenParts = false;
      Snapshot snapshot = container.snapshot();
      Set<String> current = new HashSet<>();
      Explainer explainer = null;
      for (Binding binding : snapshot.listedBindings()) {
        if (binding.hasProblems() && !(binding.part.identity instanceof GenericParts.Closing)) {
          explainer = explainer != null ? explainer : new Explainer(snapshot);
          for (Problem problem : explainer.problemsOf(binding)) {
            // A new version that has its predecessor's problem is news.
            addIfNew(problem, binding.part.sequence + " " + problem.message(), current, fresh);
          }
        }
      }
      MissedExports search = new MissedExports(snapshot, queries.values());
      for (Problem miss : search.ofAll()) {
        addIfNew(miss, keyOf(miss), current, fresh);
      }
      told = current;
      importsThatMissNothing = search.hasSuspects() ? null : search.imports;
    }
    log(fresh);
  }

  /**
   * Looks at just the parts that a change has brought, if that is enough. None of the change's
   * parts may have a problem, or bring or take away an import that can miss exports.
   */
  void runFor(List<Binding> arrived) {
    synchronized (this) {
      if (importsThatMissNothing != null && !hasUnseenParts) {
        List<PartImport> needs = new ArrayList<>(importsThatMissNothing);
        needs.addAll(queries.values());
        if (!new MissedExports(container.snapshot(), queries.values()).search(needs, arrived)) {
          return;
        }
      }
    }
    run();
  }

  private static String keyOf(Problem miss) {
    return miss.nearMisses().get(0);
  }

  private void addIfNew(Problem problem, String key, Set<String> current, List<Problem> fresh) {
    if (current.add(key) && !told.contains(key)) {
      fresh.add(problem);
    }
  }

  private static void log(List<Problem> fresh) {
    if (fresh.isEmpty()) {
      return;
    }
    fresh.sort(Comparator.comparing(Problem::subject));
    List<Problem> causesFirst = new CompositionReport(List.of(), fresh).problems();
    causesFirst.stream().limit(MOST_AT_ONCE).forEach(Log::problem);
    if (fresh.size() > MOST_AT_ONCE) {
      Log.warning(
          "There are "
              + (fresh.size() - MOST_AT_ONCE)
              + " more problems; the container's report() has them all.");
    }
  }
}
