package dev.mortise.internal.recomposition;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.model.Part;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the added parts that take the place of running ones, and so must start before they do (rule
 * 23).
 */
final class Successors {
  private Successors() {}

  /**
   * Returns each successor with the part that it replaces. A successor has the same name; or, if
   * the class was renamed, is new in the same plug-in and exports one of the same contracts.
   */
  static Map<Binding, ManagedPart> of(Rebinding rebinding) {
    List<Binding> running = new ArrayList<>();
    Set<String> removedNames = new HashSet<>();
    Map<String, List<Binding>> added = new LinkedHashMap<>();
    for (Rebinding.Step step : rebinding.steps) {
      Binding before = step.before();
      Binding after = step.after();
      if (before == null && after != null) {
        added.computeIfAbsent(after.part.name, name -> new ArrayList<>()).add(after);
      } else if (before != null && after == null) {
        removedNames.add(before.part.name);
        if (!ManagedPart.of(before).instances().isEmpty()) {
          running.add(before);
        }
      }
    }
    Map<Binding, ManagedPart> successors = new LinkedHashMap<>();
    for (Binding old : running) {
      List<Binding> found = added.get(old.part.name);
      if (found == null) {
        found =
            added.values().stream()
                .flatMap(List::stream)
                .filter(
                    other ->
                        !removedNames.contains(other.part.name) && takesOver(other.part, old.part))
                .toList();
      }
      List<Binding> available = found.stream().filter(binding -> !binding.isRejected()).toList();
      (available.isEmpty() ? found : available)
          .forEach(binding -> successors.put(binding, ManagedPart.of(old)));
    }
    return successors;
  }

  private static boolean takesOver(Part added, Part old) {
    return added.origin.pluginId().equals(old.origin.pluginId())
        && added.offers.stream()
            .anyMatch(
                offer ->
                    old.offers.stream()
                        .anyMatch(other -> other.contract.bucket.equals(offer.contract.bucket)));
  }
}
