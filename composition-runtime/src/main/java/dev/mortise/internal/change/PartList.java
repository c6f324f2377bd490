package dev.mortise.internal.change;

import dev.mortise.definition.PartDefinition;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.RandomAccess;

/** The parts of a catalog, together with the plug-in loaders and overlays that it brings. */
public final class PartList extends AbstractList<PartDefinition> implements RandomAccess {
  public static final PartList EMPTY = new PartList(List.of(), List.of(), List.of());

  private final List<? extends PartDefinition> parts;
  public final List<ClassLoader> loaders;
  public final List<Overlay> overlays;

  /** Takes over the lists, which no one may change afterwards. */
  public PartList(
      List<? extends PartDefinition> parts, List<ClassLoader> loaders, List<Overlay> overlays) {
    this.parts = parts;
    this.loaders = loaders;
    this.overlays = overlays;
  }

  public static PartList of(List<PartDefinition> parts) {
    return parts instanceof PartList list
        ? list
        : new PartList(List.copyOf(parts), List.of(), List.of());
  }

  public static PartList join(List<? extends List<PartDefinition>> lists) {
    if (lists.size() == 1) {
      return of(lists.get(0));
    }
    List<PartDefinition> parts = new ArrayList<>();
    List<ClassLoader> loaders = new ArrayList<>();
    List<Overlay> overlays = new ArrayList<>();
    for (List<PartDefinition> each : lists) {
      PartList list = of(each);
      parts.addAll(list.parts);
      loaders.addAll(list.loaders);
      overlays.addAll(list.overlays);
    }
    return new PartList(parts, loaders, overlays);
  }

  @Override
  public PartDefinition get(int index) {
    return parts.get(index);
  }

  @Override
  public int size() {
    return parts.size();
  }

  @Override
  public Object[] toArray() {
    return parts.toArray();
  }
}
