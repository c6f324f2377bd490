package dev.mortise.container;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.List;

/** Finds the exports whose calls pass by an interceptor or decorator that selects them. */
final class UnwrappedExports {
  private UnwrappedExports() {}

  static List<Problem> of(Binding binding, List<Match> wrappers) {
    List<Problem> problems = new ArrayList<>();
    Instance shared = binding.runtime instanceof Cell cell ? cell.shared : null;
    Object object = shared == null ? null : shared.value;
    for (int i = 0; i < binding.part.offers.size(); i++) {
      PartExport export = binding.part.offers.get(i);
      List<Match> selecting = new ArrayList<>(wrappers);
      // Only a part that may have something to report has its contract loaded.
      selecting.removeIf(
          wrapper ->
              !Chain.selects(wrapper.offer, export)
                  || (object == null && !Chain.isDeliberate(wrapper.offer)));
      if (selecting.isEmpty()) {
        continue;
      }
      try {
        Chain chain =
            new Chain(
                selecting,
                binding,
                i,
                object != null ? object.getClass() : export.contract.type.load());
        for (Part wrapper : chain.unable) {
          problems.add(
              problem(
                  binding,
                  wrapper.shortName()
                      + " ("
                      + wrapper.origin
                      + ") selects its export "
                      + export.contract.simpleName()
                      + ", but only an interface that is not sealed can be wrapped. Export one instead."));
        }
        if (shared != null && shared.importedBare && !chain.isEmpty()) {
          problems.add(
              problem(
                  binding,
                  "A running part imported its "
                      + export.contract.simpleName()
                      + " before any interceptor or decorator selected it, and goes on calling it directly. Import Live to follow such changes."));
        }
      } catch (LinkageError absent) {
        // The part cannot start either, and reports that when it is asked for.
      }
    }
    return problems;
  }

  private static Problem problem(Binding binding, String message) {
    return Problem.builder(ProblemCode.NOT_INTERCEPTED, binding.part.name, message)
        .origin(binding.part.origin)
        .build();
  }
}
