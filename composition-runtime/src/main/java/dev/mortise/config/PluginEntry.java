package dev.mortise.config;

import dev.mortise.internal.model.Part;
import dev.mortise.report.Problem;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * An entry whose classes live in a plug-in, with its part for each loader of that plug-in. Parts
 * are held weakly: the containers that use one keep it the same object, through a refused change
 * too, and when the last lets go nothing here keeps the plug-in loaded.
 */
final class PluginEntry {
  final Entry entry;

  /** Whether the edit that made this object also brought the entry. */
  final boolean isNew;

  private final Settings settings;
  private final Map<ClassLoader, WeakReference<Part>> parts;

  /** Not taken over from the entry's earlier self, whose lines may have been others. */
  private final Map<ClassLoader, List<Problem>> mistakes =
      Collections.synchronizedMap(new WeakHashMap<>());

  PluginEntry(Entry entry, Settings settings, @Nullable PluginEntry earlier) {
    this.entry = entry;
    this.settings = settings;
    this.isNew = earlier == null;
    this.parts = earlier == null ? new WeakHashMap<>() : earlier.parts;
  }

  /** Returns the part, or null if {@link #mistakesIn} says why there is none. */
  @Nullable Part partIn(ClassLoader loader) {
    Part known = known(loader);
    if (known != null || mistakes.containsKey(loader)) {
      return known;
    }
    // Converters and static initializers run here, so no lock is held.
    Mistakes found = new Mistakes(settings.fileName());
    Part built = new PartBuilder(entry, loader, settings, found).build();
    if (built == null) {
      mistakes.put(loader, found.all());
      return null;
    }
    synchronized (parts) {
      Part raced = known(loader);
      if (raced != null) {
        return raced;
      }
      parts.put(loader, new WeakReference<>(built));
      return built;
    }
  }

  List<Problem> mistakesIn(ClassLoader loader) {
    return mistakes.getOrDefault(loader, List.of());
  }

  boolean made(Part part) {
    synchronized (parts) {
      return parts.values().stream()
          .anyMatch(
              reference ->
                  reference.refersTo(part)
                      || (part.identity instanceof Part declared && reference.refersTo(declared)));
    }
  }

  private @Nullable Part known(ClassLoader loader) {
    synchronized (parts) {
      WeakReference<Part> reference = parts.get(loader);
      return reference == null ? null : reference.get();
    }
  }
}
