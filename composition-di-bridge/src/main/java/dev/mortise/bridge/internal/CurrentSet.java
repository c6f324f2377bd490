package dev.mortise.bridge;

import java.util.AbstractSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.Spliterator;

/** The distinct elements of a {@link CurrentList}. */
final class CurrentSet<E> extends AbstractSet<E> {
  private final List<E> elements;

  CurrentSet(List<E> elements) {
    this.elements = elements;
  }

  @Override
  public int size() {
    return current().size();
  }

  @Override
  public Iterator<E> iterator() {
    return current().iterator();
  }

  @Override
  public Spliterator<E> spliterator() {
    return current().spliterator();
  }

  private Set<E> current() {
    Set<E> distinct = new LinkedHashSet<>();
    elements.forEach(distinct::add);
    return Collections.unmodifiableSet(distinct);
  }
}
