package dev.mortise.bridge.spring;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.bridge.DiBridge;
import dev.mortise.report.Problem;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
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
    if (single && beans.hasCandidate(point)) {
      return null;
    }
    DiBridge bridge =
        dependency.wrapper() == Dependency.Wrapper.NONE
            ? session.bridgeIfAvailable()
            : session.bridge();
    if (bridge == null) {
      return null;
    }
    return single ? single(bridge, dependency.contract()) : many(bridge, dependency.contract());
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
    boolean springHasOne = beans.resolveIfAny(point, requester) != null;
    return !springHasOne && isMet(bridge, contract) ? bridge.value(contract) : null;
  }

  /** Spring would only say that there is no such bean. */
  private void explainRejectedPart(DiBridge bridge, Contract<?> contract) {
    Optional<Problem> problem = required ? bridge.container().whyNot(contract) : Optional.empty();
    if (problem.isPresent()
        && !problem.get().causes().isEmpty()
        && beans.resolveIfAny(point, requester) == null) {
      throw new CompositionException("Cannot provide " + problem.get());
    }
  }

  /** Returns false for an optional point without a single export, and throws for a required one. */
  private boolean isMet(DiBridge bridge, Contract<?> contract) {
    Optional<Problem> problem = bridge.container().whyNot(contract);
    if (problem.isEmpty() || !required) {
      return problem.isEmpty();
    }
    if (session.exposes(contract) && !bridge.container().has(contract)) {
      return true;
    }
    throw new CompositionException("Cannot provide " + problem.get());
  }

  private <T> @Nullable Object many(DiBridge bridge, Contract<T> contract) {
    boolean lazy = dependency.wrapper() == Dependency.Wrapper.LAZY;
    if (!lazy
        && (dependency.wrapper() != Dependency.Wrapper.NONE
            || !(session.exposes(contract) || bridge.hasPart(contract)))) {
      return null;
    }
    if (dependency.gathering() == Dependency.Gathering.SET) {
      return lazy ? bridge.lazySet(contract) : bridge.set(contract, fromSpring());
    }
    if (dependency.gathering() == Dependency.Gathering.STREAM
        && !DisguisedStream.canPassFor(dependency.element())) {
      return null;
    }
    List<?> elements = lazy ? bridge.lazies(contract) : bridge.list(contract, fromSpring());
    return switch (dependency.gathering()) {
      case ARRAY -> elements.toArray((Object[]) Array.newInstance(dependency.element(), 0));
      case STREAM -> DisguisedStream.of(elements.stream(), dependency.element());
      default -> elements;
    };
  }

  @SuppressWarnings("unchecked") // Spring has matched them to the point's element type
  private <T> List<T> fromSpring() {
    Object found =
        dependency.gathering() == Dependency.Gathering.STREAM
            ? beans.resolve(point, requester)
            : beans.resolveIfAny(point, requester);
    List<Object> elements = new ArrayList<>();
    if (found instanceof Stream<?> stream) {
      stream.forEach(elements::add);
    } else if (found instanceof Collection<?> collection) {
      elements.addAll(collection);
    } else if (found instanceof Object[] array) {
      elements.addAll(List.of(array));
    }
    return (List<T>) elements;
  }
}
