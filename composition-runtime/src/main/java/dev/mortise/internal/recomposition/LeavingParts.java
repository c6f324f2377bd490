package dev.mortise.internal.recomposition;

import dev.mortise.definition.PartHolder;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.Part;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a change would take away, as the holders outside a container see it. */
final class LeavingParts implements PartHolder.Departure {
  private final Set<ManagedPart> leaving;
  private final IdentityHashMap<Object, Part> byObject = new IdentityHashMap<>();
  private final Map<String, Part> byClassName = new HashMap<>();
  private boolean closesAny;

  LeavingParts(Set<ManagedPart> leaving) {
    this.leaving = leaving;
  }

  /** Returns the holders' objections, and has them told when a plug-in of the change is gone. */
  List<Problem> tellHolders(ComposedContainer container, Rebinding rebinding) {
    List<PartHolder> holders = container.settings.holders();
    for (Rebinding.Step step : rebinding.steps) {
      Binding either = step.after() != null ? step.after() : step.before();
      if (either != null && either.part.loader instanceof IsolatedLoader plugin) {
        plugin.holders.addAll(holders);
      }
    }
    leaving.forEach(this::add);
    List<Problem> objections = new ArrayList<>();
    if (container.isRunning() && !(byObject.isEmpty() && byClassName.isEmpty())) {
      holders.forEach(holder -> objections.addAll(holder.objections(this)));
    }
    return objections;
  }

  private void add(ManagedPart managed) {
    Part part = managed.binding().part;
    if (part.kind == Part.Kind.BORROWED) {
      return;
    }
    for (Instance instance : managed.instances()) {
      closesAny |= instance.closesValue;
      @Nullable Object[] proxies = instance.proxies;
      for (Object object : proxies == null ? new Object[0] : proxies) {
        add(object, part);
      }
      add(instance.value, part);
    }
    // A new instance with nothing to close is not listed.
    if (part.kind == Part.Kind.CLASS && part.isFromPlugin()) {
      byClassName.put(part.type.name, part);
    }
  }

  /** A text or a number is no worse for its part having left, and may be anybody's. */
  private void add(@Nullable Object object, Part part) {
    if (object != null
        && (object.getClass().getClassLoader() != null || object instanceof AutoCloseable)) {
      byObject.put(object, part);
    }
  }

  @Override
  public Optional<String> partOf(Object object) {
    Part part = byObject.get(object);
    Part ofClass = byClassName.get(object.getClass().getName());
    if (part == null
        && ofClass != null
        && ofClass.loader == object.getClass().getClassLoader()
        && ofClass.loader instanceof IsolatedLoader) {
      part = ofClass;
    }
    return Optional.ofNullable(part).map(Part::toString);
  }

  @Override
  public boolean closesAny() {
    return closesAny;
  }
}
