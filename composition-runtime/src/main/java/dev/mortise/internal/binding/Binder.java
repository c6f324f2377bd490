package dev.mortise.internal.binding;

import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.GenericParts;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Finds the parts that a change can affect, and binds them again.
 *
 * <p>A part's result depends only on the parts that it might import. So the affected parts are the
 * importers of the changed contracts, and theirs in turn; and they are decided one strongly
 * connected component at a time, from the bottom up. Binding from scratch is the same walk over all
 * parts, which is why the two agree.
 */
final class Binder {
  private final Draft draft;
  private final List<Binding> affected = new ArrayList<>();
  private final Map<Part, Binding> replaced = new HashMap<>();
  private final Map<Part, Part> declarers = new HashMap<>();
  private final Deque<String> toFollow = new ArrayDeque<>();
  private final IndexUpdate indexes = new IndexUpdate();
  private Set<String> changedBuckets = new HashSet<>();

  Binder(Draft draft) {
    this.draft = draft;
  }

  void apply(Rebinding result, List<Part> removed, List<Part> added) {
    changedBuckets = result.changedBuckets;
    for (String bucket : changedBuckets) {
      toFollow.add(bucket);
    }
    List<Binding> left = new ArrayList<>();
    for (Part part : removed) {
      remove(part, left);
    }
    for (GenericParts.Closing closing : draft.read().closings.keys()) {
      if (draft.read().bindings.get(closing.open()) == null
          || closing.type().leavesWith(result.leaving)) {
        remove(Objects.requireNonNull(draft.write().closings.remove(closing)), left);
      }
    }
    if (result.affectsAll) {
      for (Part part : draft.read().bindings.keys()) {
        rebind(part);
      }
    }
    for (Part part : added) {
      add(part);
    }
    while (!toFollow.isEmpty()) {
      for (Part importer : draft.read().importers.getOrDefault(toFollow.remove(), List.of())) {
        rebind(importer);
      }
    }
    for (Binding binding : solve()) {
      result.steps.add(new Rebinding.Step(replaced.get(binding.part), binding));
    }
    for (Binding binding : left) {
      result.steps.add(new Rebinding.Step(binding, null));
    }
  }

  /** Closes and binds the open generic parts that can be a contract. */
  void demand(ContractKey contract) {
    closeFor(contract);
    if (!affected.isEmpty()) {
      solve();
    }
  }

  private void remove(Part part, List<Binding> left) {
    Binding binding = draft.write().bindings.remove(part);
    if (binding != null) {
      left.add(binding);
      indexes.removeExporter(binding);
      indexes.removeImporter(part);
      touch(part);
      for (Part member : part.members) {
        remove(member, left);
      }
    }
  }

  private void add(Part part) {
    enter(part);
    indexes.addImporter(part);
    for (Part member : part.members) {
      declarers.put(member, part);
      add(member);
    }
  }

  private void rebind(Part part) {
    Binding before = draft.read().bindings.get(part);
    if (before == null || before.number >= 0) {
      return;
    }
    replaced.put(part, before);
    indexes.removeExporter(before);
    if (before.declarer != null) {
      declarers.put(part, before.declarer);
    }
    enter(part);
    for (Part member : part.members) {
      rebind(member);
    }
  }

  private void enter(Part part) {
    Binding binding = new Binding(part, draft.snapshot.container);
    binding.declarer = declarers.get(part);
    binding.number = affected.size();
    affected.add(binding);
    draft.write().bindings.put(part, binding);
    indexes.addExporter(binding);
    touch(part);
  }

  private void touch(Part part) {
    for (int i = 0; i < part.offers.size(); i++) {
      String bucket = Tables.bucketOf(part.offers.get(i));
      if (changedBuckets.add(bucket)) {
        toFollow.add(bucket);
      }
    }
  }

  private void closeFor(ContractKey contract) {
    for (Match match : draft.read().exporters.getOrDefault(contract.bucket, List.of())) {
      Part open = match.binding.part;
      GenericParts.Closing closing =
          open.isOpenGeneric() ? GenericParts.closingFor(open, match.offer, contract) : null;
      if (closing != null && draft.read().closings.get(closing) == null) {
        Part closed = GenericParts.close(closing);
        draft.write().closings.put(closing, closed);
        add(closed);
      }
    }
  }

  /** Decides the affected parts, and returns them with each after those that it may import. */
  private List<Binding> solve() {
    for (int closedUpTo = 0; ; ) {
      indexes.applyTo(draft);
      if (closedUpTo == affected.size()) {
        break;
      }
      for (int end = affected.size(); closedUpTo < end; closedUpTo++) {
        closeImportsOf(affected.get(closedUpTo).part);
      }
    }
    Selector selector = new Selector(draft, false);
    int[][] edges = new int[affected.size()][];
    for (Binding binding : affected) {
      edges[binding.number] = findCandidates(binding, selector);
    }
    Solver solver = new Solver(selector);
    List<Binding> inOrder = new ArrayList<>(affected.size());
    for (int[] component : Components.of(edges)) {
      int first = inOrder.size();
      for (int number : component) {
        inOrder.add(affected.get(number));
      }
      if (component.length == 1 && !contains(edges[component[0]], component[0])) {
        solver.decideAlone(inOrder.get(first));
      } else {
        solver.decideTogether(new ArrayList<>(inOrder.subList(first, inOrder.size())));
      }
      for (int i = first; i < inOrder.size(); i++) {
        inOrder.get(i).finish();
      }
    }
    return inOrder;
  }

  private void closeImportsOf(Part part) {
    for (int i = 0; i < part.needs.size() && !part.isOpenGeneric(); i++) {
      PartImport need = part.needs.get(i);
      if (need.contract.type.isParameterized() && need.isBound()) {
        closeFor(need.contract);
      }
    }
  }

  /**
   * Records what each import matches, and returns the numbers of those matches that are undecided.
   */
  private int[] findCandidates(Binding binding, Selector selector) {
    Part part = binding.part;
    binding.candidates = new Match[part.isOpenGeneric() ? 0 : part.needs.size()][];
    int total = 0;
    for (int i = 0; i < binding.candidates.length; i++) {
      PartImport need = part.needs.get(i);
      if (binding.declarer != null && need.source == PartImport.Source.DECLARER) {
        binding.candidates[i] =
            new Match[] {
              Objects.requireNonNull(draft.read().bindings.get(binding.declarer)).itself()
            };
      } else {
        binding.candidates[i] = need.isBound() ? selector.local(need) : Match.NONE;
      }
      total += binding.candidates[i].length;
    }
    int[] edges = new int[total];
    int count = 0;
    for (Match[] candidates : binding.candidates) {
      for (Match candidate : candidates) {
        if (candidate.binding.number >= 0) {
          edges[count++] = candidate.binding.number;
        }
      }
    }
    return count == total ? edges : Arrays.copyOf(edges, count);
  }

  private static boolean contains(int[] numbers, int wanted) {
    for (int number : numbers) {
      if (number == wanted) {
        return true;
      }
    }
    return false;
  }
}
