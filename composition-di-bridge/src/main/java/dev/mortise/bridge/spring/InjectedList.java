package dev.mortise.bridge.spring;

import dev.mortise.bridge.internal.CurrentList;
import dev.mortise.bridge.internal.ObjectWalk;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A list that follows the exports, and that its bean may change as it may one of Spring's. A sort
 * goes on applying to what comes later; any other change makes it a plain copy.
 */
final class InjectedList<E> extends CurrentList<E> {
  private final Content<E> content;

  private static final class Content<E> implements Supplier<List<E>> {
    private final Supplier<List<E>> source;
    private final List<Comparator<? super E>> sorts = new CopyOnWriteArrayList<>();
    private volatile @Nullable List<E> copy;

    Content(Supplier<List<E>> source) {
      this.source = source;
    }

    @Override
    public List<E> get() {
      List<E> own = copy;
      if (own != null) {
        return own;
      }
      List<E> elements = new ArrayList<>(source.get());
      sorts.forEach(elements::sort);
      return elements;
    }
  }

  InjectedList(Supplier<List<E>> source) {
    this(new Content<>(source));
  }

  private InjectedList(Content<E> content) {
    super(content);
    this.content = content;
  }

  private List<E> copy() {
    List<E> elements = content.get();
    content.copy = elements;
    return elements;
  }

  @Override
  @SuppressWarnings("unchecked") // as List.sort has it, null is the natural order
  public void sort(@Nullable Comparator<? super E> order) {
    Comparator<? super E> given =
        order != null ? order : (Comparator<? super E>) Comparator.naturalOrder();
    content.get().sort(given);
    // A bean may sort at each use, and the earlier sorts only break ties.
    if (content.sorts.size() > 3) {
      content.sorts.remove(0);
    }
    content.sorts.add(given);
  }

  @Override
  public E set(int index, E element) {
    return copy().set(index, element);
  }

  @Override
  public void add(int index, E element) {
    copy().add(index, element);
  }

  @Override
  public E remove(int index) {
    return copy().remove(index);
  }

  @Override
  public ListIterator<E> listIterator(int index) {
    return moment().listIterator(index);
  }

  @Override
  public List<E> subList(int from, int to) {
    return moment().subList(from, to);
  }

  /** Returns the list of one moment, which becomes the content if it is changed. */
  private List<E> moment() {
    List<E> moment = ObjectWalk.isUnderWay() ? List.of() : content.get();
    return new AbstractList<E>() {
      @Override
      public E get(int at) {
        return moment.get(at);
      }

      @Override
      public int size() {
        return moment.size();
      }

      @Override
      public E set(int at, E element) {
        return kept().set(at, element);
      }

      @Override
      public void add(int at, E element) {
        kept().add(at, element);
      }

      @Override
      public E remove(int at) {
        return kept().remove(at);
      }

      private List<E> kept() {
        content.copy = moment;
        return moment;
      }
    };
  }

  @Override
  public Iterator<E> iterator() {
    return listIterator(0);
  }
}
