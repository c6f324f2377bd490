package dev.mortise.config;

import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.change.Overlay;
import dev.mortise.internal.change.PartList;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.values.Hints;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one reading of the file says. An entry that is as before keeps its part. */
final class Wiring implements Overlay {
  final PartList parts;

  /** The thread that offers this wiring to the containers, while it does. */
  volatile @Nullable Thread proposer;

  private final String fileName;
  private final List<Object> layout = new ArrayList<>();
  private final Map<Object, Part> hostParts = new LinkedHashMap<>();
  private final Map<PartDefinition, Entry> hostEntries = new HashMap<>();
  private final Map<Object, PluginEntry> pluginEntries = new LinkedHashMap<>();
  private final List<Disabling> disablings = new ArrayList<>();

  Wiring(Settings settings, List<Entry> entries, @Nullable Wiring before, Mistakes mistakes) {
    fileName = settings.fileName();
    for (Entry entry : entries) {
      Object meaning = entry.meaning();
      layout.add(List.of(meaning, entry.node().line, entry.inProfile()));
      if (entry.node().tag.equals("disable")) {
        disablings.add(new Disabling(entry));
      } else if (entry.isInPlugin()) {
        PluginEntry earlier = before == null ? null : before.pluginEntries.get(meaning);
        pluginEntries.put(meaning, new PluginEntry(entry, settings, earlier));
      } else {
        Part part = before == null ? null : before.hostParts.get(meaning);
        if (part == null) {
          part = new PartBuilder(entry, settings.hostLoader(), settings, mistakes).build();
        }
        if (part != null) {
          hostParts.put(meaning, part);
          hostEntries.put(part, entry);
        }
      }
    }
    boolean standsAlone = pluginEntries.isEmpty() && disablings.isEmpty();
    parts =
        new PartList(
            List.copyOf(hostParts.values()), List.of(), standsAlone ? List.of() : List.of(this));
  }

  boolean isSameAs(Wiring other) {
    return layout.equals(other.layout);
  }

  @Override
  public List<PartDefinition> partsIn(List<ClassLoader> pluginLoaders) {
    Map<String, ClassLoader> plugins = byId(pluginLoaders);
    List<PartDefinition> found = new ArrayList<>();
    List<Problem> fresh = new ArrayList<>();
    for (PluginEntry each : pluginEntries.values()) {
      ClassLoader loader = plugins.get(each.entry.node().get("plugin"));
      Part part = loader == null ? null : each.partIn(loader);
      if (part != null) {
        found.add(loader instanceof IsolatedLoader plugin ? plugin.supply(part) : part);
      } else if (loader != null && each.isNew) {
        fresh.addAll(each.mistakesIn(loader));
      }
    }
    // These mistakes show only now, but make an edit as broken as any other.
    if (!fresh.isEmpty() && proposer == Thread.currentThread()) {
      throw new ChangeRefusedException("The edit does not fit its plug-ins.", fresh, null);
    }
    return found;
  }

  @Override
  public boolean disables(PartDefinition part) {
    for (Disabling disabling : disablings) {
      if (disables(disabling, part)) {
        return true;
      }
    }
    return false;
  }

  /** A file disables a part in order to put its own in its place, and a profile does likewise. */
  private boolean disables(Disabling disabling, PartDefinition part) {
    if (!disabling.selects(part)) {
      return false;
    }
    Entry own = hostEntries.get(part);
    for (PluginEntry each : pluginEntries.values()) {
      own = each.made(Part.of(part)) ? each.entry : own;
    }
    return own == null || (disabling.entry.inProfile() && !own.inProfile());
  }

  @Override
  public List<Problem> problems(List<ClassLoader> pluginLoaders, List<PartDefinition> all) {
    Map<String, ClassLoader> plugins = byId(pluginLoaders);
    Mistakes mistakes = new Mistakes(fileName);
    List<Problem> problems = new ArrayList<>();
    for (PluginEntry each : pluginEntries.values()) {
      Node node = each.entry.node();
      String id = node.get("plugin");
      ClassLoader loader = plugins.get(id);
      if (loader != null) {
        problems.addAll(each.mistakesIn(loader));
      } else {
        mistakes.add(
            ProblemCode.UNMET_DEPENDENCY,
            node.line,
            node.get("class", "The value " + node.find("name"))
                + " waits for the plug-in \""
                + id
                + "\", which is not active in this container."
                + Hints.nearest(id, plugins.keySet()));
      }
    }
    for (Disabling disabling : disablings) {
      Node node = disabling.entry.node();
      if ((!node.has("plugin") || plugins.containsKey(node.get("plugin")))
          && all.stream().noneMatch(part -> disables(disabling, part))) {
        mistakes.add(
            node.line,
            all.stream().anyMatch(disabling::selects)
                ? "<disable> selects only entries that stand beside it, which it leaves alone."
                : disabling.selectsNothing(all));
      }
    }
    problems.addAll(mistakes.all());
    return problems;
  }

  private static Map<String, ClassLoader> byId(List<ClassLoader> loaders) {
    Map<String, ClassLoader> byId = new HashMap<>();
    for (ClassLoader loader : loaders) {
      if (loader instanceof IsolatedLoader plugin) {
        byId.putIfAbsent(plugin.origin().pluginId().orElse(""), loader);
      }
    }
    return byId;
  }
}
