package dev.mortise.internal.heap;

import dev.mortise.report.Origin;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;

/** Finds the loaders of plug-ins that have left in a dump, by the runtime's own list of them. */
public final class RetiredLoaders {
  private static final String CLASS_VALUES = "java.lang.ClassValue$ClassValueMap";
  private static final int DEEPEST_PARENT = 100;

  private final Heap heap;
  private final DoubleConsumer progress;
  private final Map<String, List<Long>> instances;

  private RetiredLoaders(Path dump, String marker, TemporaryFolder folder, DoubleConsumer progress)
      throws IOException {
    this.progress = progress;
    heap = new Heap(dump, folder, done -> progress.accept(done / 2));
    instances =
        heap.instancesOf(
            name -> isRetired(name) || name.equals(marker) || name.equals(CLASS_VALUES));
  }

  private static boolean isRetired(String className) {
    return className.contains("mortise.internal.") && className.endsWith(".Unloader$Retired");
  }

  /**
   * Explains the loaders of all catalogs in a dump.
   *
   * @param progress hears how much is done, from 0 to 1; the search may end early
   */
  public static List<Retention> inDump(Path dump, DoubleConsumer progress) throws IOException {
    try (TemporaryFolder folder = new TemporaryFolder()) {
      RetiredLoaders loaders = new RetiredLoaders(dump, "", folder, progress);
      if (loaders.heap.classes.keySet().stream()
          .map(loaders.heap::nameOfClass)
          .noneMatch(name -> name.endsWith("mortise.plugin.DirectoryCatalog"))) {
        throw new UnreadableDump("It is of a JVM that has not used Mortise's plug-ins.");
      }
      return loaders.explain(loaders.retired());
    } catch (IndexOutOfBoundsException | IllegalArgumentException malformed) {
      throw new UnreadableDump("It is damaged: its objects do not fit their classes.");
    }
  }

  /** Explains the loaders of the catalog that a marker's field {@code catalog} names. */
  public static List<Retention> ofCatalog(
      Path dump, String markerClass, long call, TemporaryFolder folder) throws IOException {
    RetiredLoaders loaders = new RetiredLoaders(dump, markerClass, folder, done -> {});
    Heap heap = loaders.heap;
    long unloader =
        loaders.instances.getOrDefault(markerClass, List.of()).stream()
            .filter(marker -> heap.dump.bytes.longAt(heap.placeOf(marker, "call")) == call)
            .map(marker -> heap.follow(marker, "catalog", "directory", "active", "unloader"))
            .filter(found -> found != 0)
            .findFirst()
            .orElseThrow(
                () ->
                    new UnreadableDump(
                        "Use the same version of composition-leaks as of the runtime."));
    return loaders.explain(
        loaders.retired().stream()
            .filter(entry -> heap.follow(entry, "this$0") == unloader)
            .toList());
  }

  private List<Long> retired() {
    return instances.entrySet().stream()
        .filter(each -> isRetired(each.getKey()))
        .flatMap(each -> each.getValue().stream())
        .filter(entry -> loaderOf(entry) != 0)
        .toList();
  }

  private long loaderOf(long entry) {
    return heap.follow(entry, "loader", "referent");
  }

  private List<Retention> explain(List<Long> retired) {
    List<Long> loaders = retired.stream().map(this::loaderOf).toList();
    ChainSearch search = new ChainSearch(heap, loaders, done -> progress.accept((1 + done) / 2));
    search.searchFrom(new Roots(heap, parentsOf(loaders)).all, Retention.Hold.STRONG);
    search.searchSoftly();
    // A dump has the values that hang on a class, but not the link from the class to them.
    search.searchFrom(
        instances.getOrDefault(CLASS_VALUES, List.of()).stream()
            .map(map -> new Roots.Root(heap.dump.idAt(map), () -> "a ClassValue on some class"))
            .toList(),
        Retention.Hold.UNSEEN);
    List<Retention> retentions = new ArrayList<>();
    for (long entry : retired) {
      Origin origin =
          Origin.ofPlugin(
              heap.string(heap.follow(entry, "origin", "pluginId")),
              heap.string(heap.follow(entry, "origin", "location")));
      ChainSearch.Chain chain = search.chainTo(loaderOf(entry));
      retentions.add(
          chain == null
              ? new Retention(origin, Retention.Hold.UNSEEN, List.of())
              : new Retention(origin, chain.hold(), new ChainText(heap).stepsOf(chain)));
    }
    retentions.sort(Comparator.comparing(retention -> retention.origin().location()));
    return retentions;
  }

  private Set<Long> parentsOf(List<Long> loaders) {
    Set<Long> parents = new HashSet<>();
    for (long loader : loaders) {
      long parent = heap.follow(loader, "parent");
      for (int depth = 0; parent != 0 && depth < DEEPEST_PARENT; depth++) {
        parents.add(heap.dump.idAt(parent));
        parent = heap.follow(parent, "parent");
      }
    }
    // A host may itself be a plug-in that has left.
    loaders.forEach(loader -> parents.remove(heap.dump.idAt(loader)));
    return parents;
  }
}
