package dev.mortise.catalog;

import dev.mortise.internal.model.CallRule;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Selects the calls that an interceptor takes. A call must meet every condition. Immutable. */
public final class Calls {
  final CallRule rule;

  private Calls(CallRule rule) {
    this.rule = rule;
  }

  /** Selects the calls on every exported interface. */
  public static Calls any() {
    return new Calls(new CallRule("", "*", "", List.of()));
  }

  /** Selects the calls on one exported interface. */
  public static Calls on(Class<?> contract) {
    return new Calls(new CallRule(contract.getName(), "*", "", List.of()));
  }

  /** Narrows to methods of a name, in which {@code *} stands for any text. */
  public Calls method(String pattern) {
    return new Calls(
        new CallRule(
            rule.contract(),
            Objects.requireNonNull(pattern, "pattern"),
            rule.annotation(),
            rule.conditions()));
  }

  /**
   * Narrows to methods that carry an annotation, or whose type does, in the contract or the part.
   */
  public Calls annotatedWith(Class<? extends Annotation> annotation) {
    return new Calls(
        new CallRule(rule.contract(), rule.method(), annotation.getName(), rule.conditions()));
  }

  /** Narrows to exports with this metadata, given as {@code key} or {@code key=value}. */
  public Calls where(String condition) {
    List<String> conditions = new ArrayList<>(rule.conditions());
    conditions.add(condition);
    return new Calls(
        new CallRule(rule.contract(), rule.method(), rule.annotation(), List.copyOf(conditions)));
  }
}
