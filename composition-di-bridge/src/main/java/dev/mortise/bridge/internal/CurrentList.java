package dev.mortise.bridge;

import java.util.AbstractList;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Spliterator;
import java.util.function.Supplier;

/** A list that is read afresh for each operation, so a loop over it sees one moment. */
final class CurrentList<E> extends AbstractList<E> {
  private final Supplier<List<E>> current;

  /** The supplier returns unmodifiable lists. */
  CurrentList(Supplier<List<E>> current) {
    this.current = current;
  }

  @Override
  public E get(int index) {
    return current.get().get(index);
  }

  @Override
  public int size() {
    return current.get().size();
  }

  @Override
  public Iterator<E> iterator() {
    return current.get().iterator();
  }

  @Override
  public ListIterator<E> listIterator(int index) {
    return current.get().listIterator(index);
  }

  @Override
  public Spliterator<E> spliterator() {
    return current.get().spliterator();
  }

  @Override
  public List<E> subList(int from, int to) {
    return current.get().subList(from, to);
  }

  @Override
  public Object[] toArray() {
    return current.get().toArray();
  }

  @Override
  public <A> A[] toArray(A[] array) {
    return current.get().toArray(array);
  }
}
