package dev.mortise.bridge;

import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.Lazy;
import dev.mortise.bridge.internal.Lent;
import dev.mortise.container.CompositionContainer;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.LoggerFactory;

/** Adds the values of parts to a DI container's collection, which has its own objects already. */
final class PartValues {
  private static final int RETRIES = 3;

  private final CompositionContainer container;

  /** A view asks again at each use, and must not flood the log. */
  private final Map<Contract<?>, List<String>> loggedFailures = new ConcurrentHashMap<>();

  PartValues(CompositionContainer container) {
    this.container = container;
  }

  <T> List<T> after(List<T> fromDi, Contract<T> contract) {
    List<String> failures = new ArrayList<>(0);
    List<T> values = collect(fromDi, contract, failures);
    // A part that has just been replaced has a successor, which must not be missed.
    for (int i = 0; i < RETRIES && failures.stream().anyMatch(PartValues::saysPartLeft); i++) {
      failures.clear();
      values = collect(fromDi, contract, failures);
    }
    if (!failures.isEmpty() && !failures.equals(loggedFailures.put(contract, failures))) {
      for (String failure : failures) {
        LoggerFactory.getLogger(DiBridge.class).warn("Left out of a collection: {}", failure);
      }
    }
    return Collections.unmodifiableList(values);
  }

  private static boolean saysPartLeft(String failure) {
    return failure.contains("[" + ProblemCode.PART_LEFT.id() + "]");
  }

  private <T> List<T> collect(List<T> fromDi, Contract<T> contract, List<String> failures) {
    List<T> values = new ArrayList<>(fromDi);
    for (Lazy<T> export : container.live(contract).exports()) {
      if (!Lent.isFromDi(export)) {
        try {
          T value = export.get();
          // A bean may be nothing but an export that the application has passed on.
          if (fromDi.stream().noneMatch(known -> known == value)) {
            values.add(value);
          }
        } catch (CompositionException e) {
          failures.add(String.valueOf(e.getMessage()));
        }
      }
    }
    return values;
  }
}
