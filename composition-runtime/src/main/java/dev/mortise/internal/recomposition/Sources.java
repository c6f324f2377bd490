package dev.mortise.internal.recomposition;

import dev.mortise.catalog.Catalog;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.binding.CowMap;
import dev.mortise.internal.change.Overlay;
import dev.mortise.internal.change.PartList;
import dev.mortise.internal.concurrent.Threads;
import dev.mortise.internal.model.Part;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a container last read from its catalogs and batches. */
final class Sources {
  static final Sources NONE =
      new Sources(List.of(), List.of(), List.of(), new Object[0], new CowMap<>());

  /** New sources, and the parts that come and go with them. */
  static final class Update {
    final List<Part> removed = new ArrayList<>();
    final List<Part> added = new ArrayList<>();
    Sources sources = NONE;
  }

  /** The definitions that are one part (rule 5), and the one that stands for them. */
  private record Twins(Part chosen, List<Part> all) {}

  final boolean hasWeakValues;

  private final List<PartList> lists;
  private final List<Part> scopeValues;
  private final List<Batch.Entry> batch;
  private final Object[] parts;
  private final CowMap<Object, Twins> byIdentity;
  private @Nullable WeakValueRemoval removal;

  private Sources(
      List<PartList> lists,
      List<Part> scopeValues,
      List<Batch.Entry> batch,
      Object[] parts,
      CowMap<Object, Twins> byIdentity) {
    this.lists = lists;
    this.scopeValues = scopeValues;
    this.batch = batch;
    this.parts = parts;
    this.byIdentity = byIdentity;
    boolean weak = false;
    for (Batch.Entry entry : batch) {
      weak |= entry.isWeak();
    }
    hasWeakValues = weak;
  }

  static Update first(List<Catalog> catalogs, List<Part> scopeValues) {
    List<PartList> lists = new ArrayList<>();
    for (Catalog catalog : catalogs) {
      lists.add(PartList.of(catalog.parts()));
    }
    return NONE.changeTo(lists, scopeValues, List.of());
  }

  /** Reads again the sources that have changed. */
  Update reread(List<Catalog> catalogs, List<SourceListener> told) {
    List<PartList> nextLists = new ArrayList<>(lists);
    List<Batch.Entry> nextBatch = batch;
    for (SourceListener listener : told) {
      if (listener.isOfCatalog()) {
        nextLists.set(listener.catalog, PartList.of(catalogs.get(listener.catalog).parts()));
      } else if (listener.batch != null) {
        nextBatch = listener.batch.applyTo(nextBatch);
      }
    }
    return changeTo(nextLists, scopeValues, nextBatch);
  }

  /** Returns null if no weak value has been collected; else begins to remove those, once. */
  @Nullable WeakValueRemoval removalOfCollectedValues(ComposedContainer container) {
    if (!hasWeakValues || batch.stream().noneMatch(entry -> entry.object().get() == null)) {
      return null;
    }
    synchronized (this) {
      if (removal == null) {
        removal = new WeakValueRemoval(container);
        Threads.start("mortise-change", removal);
      }
      return removal;
    }
  }

  List<Problem> overlayProblems() {
    PartList all = PartList.join(lists);
    List<PartDefinition> withOverlays = new ArrayList<>(all);
    all.overlays.forEach(overlay -> withOverlays.addAll(overlay.partsIn(all.loaders)));
    return all.overlays.stream()
        .flatMap(overlay -> overlay.problems(all.loaders, withOverlays).stream())
        .toList();
  }

  private Update changeTo(
      List<PartList> nextLists, List<Part> nextScopeValues, List<Batch.Entry> nextBatch) {
    List<PartDefinition> all = withOverlays(PartList.join(nextLists));
    all.addAll(nextScopeValues);
    for (Batch.Entry entry : nextBatch) {
      all.add(entry.part());
    }
    Object[] next = all.toArray();
    // Most changes touch one run of the list, so its two ends are passed over without hashing.
    int start = 0;
    while (start < parts.length && start < next.length && parts[start] == next[start]) {
      start++;
    }
    int kept = 0;
    while (kept < parts.length - start
        && kept < next.length - start
        && parts[parts.length - 1 - kept] == next[next.length - 1 - kept]) {
      kept++;
    }
    Map<Object, List<Part>> touched = new LinkedHashMap<>();
    for (int i = start; i < parts.length - kept; i++) {
      twinsOf((Part) parts[i], touched).remove(parts[i]);
    }
    for (int i = start; i < next.length - kept; i++) {
      Part part = Part.of((PartDefinition) next[i]);
      twinsOf(part, touched).add(part);
    }
    Update update = new Update();
    CowMap<Object, Twins> nextByIdentity = byIdentity.copy();
    for (Map.Entry<Object, List<Part>> twins : touched.entrySet()) {
      choose(twins.getKey(), twins.getValue(), nextByIdentity, update);
    }
    update.sources = new Sources(nextLists, nextScopeValues, nextBatch, next, nextByIdentity);
    return update;
  }

  private static List<PartDefinition> withOverlays(PartList list) {
    List<PartDefinition> all = new ArrayList<>(list);
    for (Overlay overlay : list.overlays) {
      all.addAll(overlay.partsIn(list.loaders));
    }
    for (Overlay overlay : list.overlays) {
      all.removeIf(overlay::disables);
    }
    return all;
  }

  private List<Part> twinsOf(Part part, Map<Object, List<Part>> touched) {
    List<Part> twins = touched.get(part.identity);
    if (twins == null) {
      Twins known = byIdentity.get(part.identity);
      twins = known == null ? new ArrayList<>(1) : new ArrayList<>(known.all);
      touched.put(part.identity, twins);
    }
    return twins;
  }

  private static void choose(
      Object identity, List<Part> twins, CowMap<Object, Twins> byIdentity, Update update) {
    Twins known = byIdentity.isEmpty() ? null : byIdentity.remove(identity);
    Part before = known == null ? null : known.chosen;
    Part after = null;
    for (Part twin : twins) {
      after = after == null || (after.isFromPlugin() && !twin.isFromPlugin()) ? twin : after;
    }
    // A running part is not restarted for a twin, unless keeping it would keep its plug-in loaded.
    if (before != null && after != null && (!before.isFromPlugin() || twins.contains(before))) {
      after = before;
    }
    if (after != null) {
      byIdentity.put(after.identity, new Twins(after, twins));
    }
    if (before != after && before != null) {
      update.removed.add(before);
    }
    if (before != after && after != null) {
      update.added.add(after);
    }
  }
}
