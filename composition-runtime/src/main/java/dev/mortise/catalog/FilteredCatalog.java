package dev.mortise.catalog;

import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.change.Overlay;
import dev.mortise.internal.change.PartList;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The parts of another catalog that a predicate accepts. */
final class FilteredCatalog implements Catalog {
  private final Catalog source;
  private final Predicate<PartDefinition> predicate;

  FilteredCatalog(Catalog source, Predicate<PartDefinition> predicate) {
    this.source = source;
    this.predicate = predicate;
  }

  @Override
  public List<PartDefinition> parts() {
    PartList all = PartList.of(source.parts());
    List<Overlay> overlays = new ArrayList<>();
    for (Overlay overlay : all.overlays) {
      overlays.add(new FilteredOverlay(overlay));
    }
    return new PartList(accepted(all), all.loaders, overlays);
  }

  private List<PartDefinition> accepted(List<PartDefinition> parts) {
    List<PartDefinition> accepted = new ArrayList<>();
    for (PartDefinition part : parts) {
      if (predicate.test(part)) {
        accepted.add(part);
      }
    }
    return accepted;
  }

  @Override
  public List<Problem> problems() {
    List<Problem> problems = new ArrayList<>(source.problems());
    problems.removeIf(this::isOfClassLeftOut);
    return problems;
  }

  /** A class that is no part is put to the predicate as one without exports. */
  private boolean isOfClassLeftOut(Problem problem) {
    Origin origin = problem.origin().orElse(null);
    String name = problem.subject();
    return problem.code() == ProblemCode.IGNORED_DECLARATION
        && origin != null
        && !name.equals(origin.location())
        && !predicate.test(
            new Part.Draft(Part.Kind.CLASS, name, TypeRef.named(name, null), origin).build());
  }

  @Override
  public AutoCloseable onChange(Runnable listener) {
    return source.onChange(listener);
  }

  private final class FilteredOverlay implements Overlay {
    private final Overlay overlay;

    FilteredOverlay(Overlay overlay) {
      this.overlay = overlay;
    }

    @Override
    public List<PartDefinition> partsIn(List<ClassLoader> pluginLoaders) {
      return accepted(overlay.partsIn(pluginLoaders));
    }

    @Override
    public boolean disables(PartDefinition part) {
      return overlay.disables(part);
    }

    @Override
    public List<Problem> problems(List<ClassLoader> pluginLoaders, List<PartDefinition> parts) {
      return overlay.problems(pluginLoaders, parts);
    }
  }
}
