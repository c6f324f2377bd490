package dev.mortise.internal.interception;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.graph.Chain;
import dev.mortise.internal.graph.Wrappers;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.model.PartExport;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.List;

/** Finds the exports whose calls an interceptor or decorator selects, and may not see. */
public final class UnwrappedExports {
  private UnwrappedExports() {}

  public static List<Problem> of(Binding binding, Wrappers wrappers) {
    List<Problem> problems = new ArrayList<>();
    ManagedPart part = ManagedPart.of(binding);
    for (int i = 0; i < binding.part.offers.size(); i++) {
      PartExport export = binding.part.offers.get(i);
      boolean bare = part.isRunning() && part.isImportedBare(i);
      // Only a part that may have something to report has its contract loaded.
      if (wrappers.all.stream()
          .noneMatch(wrapper -> wrapper.selects(export) && (bare || wrapper.isSelective()))) {
        continue;
      }
      try {
        Chain chain = wrappers.chain(binding, i, classOf(part));
        for (String warning : chain.warnings) {
          problems.add(part.problem(ProblemCode.NOT_INTERCEPTED, warning));
        }
        if (bare && !chain.members.isEmpty()) {
          problems.add(
              part.problem(
                  ProblemCode.NOT_INTERCEPTED,
                  "A running part imported its "
                      + export.contract.simpleName()
                      + " before any interceptor or decorator selected it, and goes on calling it directly. Import Live to follow such changes."));
        }
      } catch (LinkageError | Failure unusable) {
        // The part cannot start either, and reports that when it is asked for.

      }
    }
    return problems;
  }

  /** Returns the class of a part's object, as far as that is known without building it. */
  public static Class<?> classOf(ManagedPart part) {
    Instance shared = part.shared();
    Object object = shared == null ? null : shared.value;
    return object != null ? object.getClass() : part.binding().part.type.load();
  }
}
