package dev.mortise.internal.recomposition;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.binding.Snapshot;
import dev.mortise.internal.graph.Chain;
import dev.mortise.internal.graph.Wrapper;
import dev.mortise.internal.graph.Wrappers;
import dev.mortise.internal.interception.UnwrappedExports;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.query.State;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds the exports that a change puts under a guard while running parts hold them unwrapped. To
 * such an importer the import changes (rule 22): it is restarted or recomposed, or it refuses.
 */
final class ArrivingGuards {
  private record Export(ManagedPart part, int index) {}

  private final Set<Export> heldBare = new HashSet<>();
  private final List<Export> notHeldBare = new ArrayList<>();

  /** Looks at one container; returns whether it has such an export. */
  boolean find(State before, Snapshot after, Wrappers wrappers) {
    List<Wrapper> guards = wrappers.guardsNotIn(before.wrappers);
    int known = heldBare.size();
    for (Binding binding : guards.isEmpty() ? List.<Binding>of() : before.snapshot.bindings()) {
      for (int i = 0; i < binding.part.offers.size() && after.has(binding.part); i++) {
        PartExport export = binding.part.offers.get(i);
        if (guards.stream().noneMatch(guard -> guard.selects(export))) {
          continue;
        }
        ManagedPart part = ManagedPart.of(binding);
        if (!part.isImportedBare(i)) {
          notHeldBare.add(new Export(part, i));
        } else if (isGuarded(binding, i, wrappers)) {
          heldBare.add(new Export(part, i));
        }
      }
    }
    return heldBare.size() > known;
  }

  private static boolean isGuarded(Binding binding, int export, Wrappers wrappers) {
    try {
      ManagedPart part = ManagedPart.of(binding);
      Class<?> objectClass = UnwrappedExports.classOf(part);
      // What a factory has made for an importer may be of any class, with any annotation.
      boolean unknown =
          part.started() == null
              && binding.part.kind != Part.Kind.CLASS
              && binding.part.kind != Part.Kind.PER_CALL
              && Chain.canWrap(binding.part.offers.get(export).contract.type.load());
      return unknown || wrappers.chain(binding, export, objectClass).isGuarded();
    } catch (LinkageError unknown) {
      return true;
    }
  }

  /** Returns whether an import keeps an object that may be the bare one. */
  boolean outdate(PartImport need, Match wire) {
    return !heldBare.isEmpty()
        && need.keepsItsValue()
        && heldBare.contains(new Export(ManagedPart.of(wire.binding), wire.index));
  }

  /** Returns false if a part has imported one of the other selected exports since. */
  boolean isStillValid() {
    return notHeldBare.stream().noneMatch(export -> export.part.isImportedBare(export.index));
  }

  void published() {
    heldBare.forEach(export -> export.part.setImportedBare(export.index, false));
  }
}
