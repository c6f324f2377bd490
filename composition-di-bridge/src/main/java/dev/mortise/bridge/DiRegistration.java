package dev.mortise.bridge;

import dev.mortise.Contract;
import java.util.Objects;

/**
 * One binding or bean of a DI container, under one contract. Immutable.
 *
 * @param key what the adapter resolves it by, such as the container's own entry. Equal keys are one
 *     registration, even from two adapters, so a parent's that a child lists again count once.
 * @param contract what it is exported as
 * @param priority the highest wins a single import, and comes first in a collection
 * @param description a few words for reports, such as {@code Spring bean 'clock'}
 */
public record DiRegistration(Object key, Contract<?> contract, int priority, String description) {
  /** Refuses null. */
  public DiRegistration {
    Objects.requireNonNull(key, "key");
    Objects.requireNonNull(contract, "contract");
    Objects.requireNonNull(description, "description");
  }
}
