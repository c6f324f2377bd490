package dev.mortise.bridge.internal;

import java.util.AbstractList;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Spliterator;
import java.util.function.Supplier;

/** A list that is read afresh for each operation, so a loop over it sees one moment. */
public class CurrentList<E> extends AbstractList<E> {
  private final Supplier<List<E>> current;

  public CurrentList(Supplier<List<E>> current) {
    // A search for what a bean keeps must not take what it could ask for as kept.
    this.current = () -> ObjectWalk.isUnderWay() ? List.of() : current.get();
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
