package dev.mortise.bridge.spring;

import dev.mortise.bridge.internal.Lent;
import org.jspecify.annotations.Nullable;

/**
 * A bean as Mortise borrows it. Equal ones are one export.
 *
 * @param chosen whether Spring prefers it to others that are marked alike
 */
record LentBean(
    Bean bean,
    Class<?> type,
    boolean chosen,
    Lent.Standing standing,
    SpringAdapter adapter,
    int place)
    implements Lent {
  private static final int MOST_BEANS = 1 << 20;

  @Override
  public String shortScope() {
    return bean.shortScope();
  }

  @Override
  public void prepare() {
    if (bean.definition().isSingleton() && !bean.factory().containsSingleton(bean.name())) {
      adapter.objectOf(this);
    }
  }

  @Override
  public long rank(@Nullable Object value) {
    return bean.order(value) * MOST_BEANS + place;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LentBean that
        && bean.equals(that.bean)
        && chosen == that.chosen
        && standing == that.standing;
  }

  @Override
  public int hashCode() {
    return bean.hashCode();
  }
}
