package dev.mortise.bridge.spring;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.bridge.DiBridge;
import dev.mortise.bridge.internal.CurrentSet;
import dev.mortise.bridge.internal.Defaults;
import dev.mortise.bridge.internal.Lent;
import dev.mortise.bridge.internal.Orders;
import dev.mortise.bridge.internal.RawTypes;
import dev.mortise.report.Problem;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.DependencyDescriptor;

/** Decides what Mortise puts into one injection point. */
final class ExportInjection {
  private final SpringSession session;
  private final OwnBeans beans;
  private final DependencyDescriptor point;
  private final @Nullable String requester;
  private final boolean required;
  private final Dependency dependency;

  ExportInjection(
      SpringSession session,
      DependencyDescriptor point,
      @Nullable String requester,
      boolean required) {
    this.session = session;
    this.beans = session.ownBeans();
    this.point = point;
    this.requester = requester;
    this.required = required;
    this.dependency = Dependency.of(point);
  }

  /** Returns null to leave the point to Spring. */
  @Nullable Object value() {
    boolean single = dependency.gathering() == Dependency.Gathering.SINGLE;
    OwnBeans.Candidates candidates = single ? beans.candidatesFor(point) : OwnBeans.Candidates.NONE;
    if (candidates == OwnBeans.Candidates.SOME
        || (dependency.wrapper() == Dependency.Wrapper.NONE
            && session.leavesToSpring(RawTypes.of(dependency.contract()), candidates))) {
      return null;
    }
    DiBridge bridge =
        dependency.wrapper() != Dependency.Wrapper.NONE
            ? session.bridge()
            : session.bridgeIfAvailable(
                () ->
                    single
                        && required
                        && candidates == OwnBeans.Candidates.NONE
                        && !beans.mayHaveValue(point));
    if (bridge == null) {
      return null;
    }
    session.reconsider(bridge, dependency.contract());

    if (candidates == OwnBeans.Candidates.DEFAULTS) {
      return inPlaceOfDefault(bridge, dependency.contract());
    }
    return single ? single(bridge, dependency.contract()) : many(bridge, dependency.contract());
  }

  private <T> @Nullable Object inPlaceOfDefault(DiBridge bridge, Contract<T> contract) {
    boolean taken = Defaults.isTakenByAPlugin(bridge.container(), contract);
    if (dependency.wrapper() != Dependency.Wrapper.NONE || !(taken || session.exposes(contract))) {
      return null;
    }
    if (!Defaults.canSwitch(contract)) {
      return taken ? bridge.value(contract) : null;
    }
    OwnBeans.Found fallback = beans.resolveIfAny(point, requester);
    return fallback.value() == null
        ? null
        : session.defaults.proxy(
            bridge.container(), contract, Lent.Standing.GIVES_WAY_TO_PLUGINS, fallback.value());
  }

  private @Nullable Object single(DiBridge bridge, Contract<?> contract) {
    return switch (dependency.wrapper()) {
      case LIVE -> bridge.container().live(contract);
      case LAZY -> isMet(bridge, contract) ? bridge.lazy(contract) : null;
      case FACTORY -> isMet(bridge, contract) ? bridge.factory(contract) : null;
      case NONE -> plain(bridge, contract);
    };
  }

  private @Nullable Object plain(DiBridge bridge, Contract<?> contract) {
    if (!session.exposes(contract) && !bridge.hasPart(contract)) {
      explainRejectedPart(bridge, contract);
      return null;
    }
    // Spring has values that are no beans, such as the context, and a plug-in may not take over.
    boolean springHasOne = beans.resolveIfAny(point, requester).value() != null;
    return !springHasOne && isMet(bridge, contract) ? bridge.value(contract) : null;
  }

  /** Spring would only say that there is no such bean. */
  private void explainRejectedPart(DiBridge bridge, Contract<?> contract) {
    Optional<Problem> problem = required ? bridge.container().whyNot(contract) : Optional.empty();
    if (problem.isPresent()
        && !problem.get().causes().isEmpty()
        && beans.resolveIfAny(point, requester).value() == null) {
      throw new CompositionException("Cannot provide " + problem.get());
    }
  }

  /** Returns false for an optional point without a single export, and throws for a required one. */
  private boolean isMet(DiBridge bridge, Contract<?> contract) {
    Optional<Problem> problem = bridge.container().whyNot(contract);
    if (problem.isEmpty() || !required) {
      return problem.isEmpty();
    }
    boolean mayBeMetLater =
        bridge.container().has(contract)
            ? Defaults.canSwitch(contract)
                && Defaults.isTakenByAPlugin(bridge.container(), contract)
            : session.exposes(contract);
    if (!mayBeMetLater) {
      throw new CompositionException("Cannot provide " + problem.get());
    }
    return true;
  }

  private <T> @Nullable Object many(DiBridge bridge, Contract<T> contract) {
    boolean lazy = dependency.wrapper() == Dependency.Wrapper.LAZY;
    if (!lazy
        && (dependency.wrapper() != Dependency.Wrapper.NONE
            || !(session.exposes(contract) || bridge.hasPart(contract)))) {
      return null;
    }
    if (dependency.gathering() == Dependency.Gathering.STREAM
        && !DisguisedStream.canPassFor(dependency.element())) {
      return null;
    }
    List<?> elements =
        new InjectedList<>(lazy ? lazies(bridge, contract) : values(bridge, contract));
    return switch (dependency.gathering()) {
      case ARRAY -> elements.toArray((Object[]) Array.newInstance(dependency.element(), 0));
      case STREAM -> DisguisedStream.of(elements.stream(), dependency.element());
      case SET -> new CurrentSet<>(elements);
      default -> elements;
    };
  }

  private static Supplier<List<Object>> lazies(DiBridge bridge, Contract<?> contract) {
    List<?> lazies = bridge.lazies(contract);
    return () -> List.copyOf(lazies);
  }

  @SuppressWarnings("unchecked") // Spring has matched its beans to the point's element type
  private <T> Supplier<List<Object>> values(DiBridge bridge, Contract<T> contract) {
    boolean stream = dependency.gathering() == Dependency.Gathering.STREAM;
    OwnBeans.Found found =
        stream ? beans.resolve(point, requester) : beans.resolveIfAny(point, requester);
    List<Object> own = found.elements();
    List<T> all = bridge.list(contract, (List<T>) own);
    boolean sorted =
        stream ? StreamPoints.isOrdered(point) : dependency.gathering() != Dependency.Gathering.SET;
    Map<Object, Long> orders = sorted ? beans.ordersOf(found, own) : Map.of();
    Consumer<List<Object>> reader = session.holders.readerAt(point, contract);
    return () -> {
      List<Object> values = new ArrayList<>(all);
      if (sorted) {
        values.sort(
            Comparator.comparingLong(
                each ->
                    orders.containsKey(each)
                        ? orders.getOrDefault(each, 0L)
                        : Orders.ofPart(each)));
      }
      reader.accept(values);
      return values;
    };
  }
}
