package dev.mortise.bridge.internal;

import java.util.AbstractSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The distinct elements of a {@link CurrentList}. It can be changed if that can. */
public final class CurrentSet<E> extends AbstractSet<E> {
  private final List<E> elements;

  public CurrentSet(List<E> elements) {
    this.elements = elements;
  }

  @Override
  public int size() {
    return current().size();
  }

  @Override
  public Iterator<E> iterator() {
    Iterator<E> moment = current().iterator();
    return new Iterator<>() {
      private @Nullable E last;

      @Override
      public boolean hasNext() {
        return moment.hasNext();
      }

      @Override
      public E next() {
        E next = moment.next();
        last = next;
        return next;
      }

      @Override
      public void remove() {
        CurrentSet.this.remove(last);
      }
    };
  }

  @Override
  public Spliterator<E> spliterator() {
    return current().spliterator();
  }

  @Override
  public boolean add(E element) {
    return !contains(element) && elements.add(element);
  }

  @Override
  public boolean remove(@Nullable Object element) {
    return elements.removeIf(each -> Objects.equals(each, element));
  }

  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    return elements.removeIf(filter);
  }

  private Set<E> current() {
    Set<E> distinct = new LinkedHashSet<>();
    elements.forEach(distinct::add);
    return Collections.unmodifiableSet(distinct);
  }
}
