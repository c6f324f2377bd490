package dev.mortise.bridge.guice;

import com.google.inject.Key;
import com.google.inject.name.Named;
import com.google.inject.name.Names;
import dev.mortise.Contract;
import java.lang.annotation.Annotation;

/** Converts between Guice's keys and Mortise's contracts. */
final class GuiceKeys {
  private GuiceKeys() {}

  static Key<?> keyOf(Contract<?> contract) {
    if (contract.qualifier().isPresent()) {
      return Key.get(contract.type(), contract.qualifier().get());
    }
    if (contract.qualifierType().isPresent()) {
      return Key.get(contract.type(), contract.qualifierType().get());
    }
    return contract.name().isEmpty()
        ? Key.get(contract.type())
        : Key.get(contract.type(), Names.named(contract.name()));
  }

  /** Returns whether a key has a contract's name, or the class of its qualifier. */
  static boolean mayBeNamed(Key<?> key, String name) {
    if (key.getAnnotationType() == null) {
      return name.isEmpty();
    }
    if (key.getAnnotation() instanceof Named named) {
      return named.value().equals(name);
    }
    String qualifier = "@" + key.getAnnotationType().getName();
    return name.equals(qualifier) || (key.hasAttributes() && name.startsWith(qualifier + "("));
  }

  static Contract<?> contractOf(Key<?> key) {
    Contract<?> contract = Contract.ofType(key.getTypeLiteral().getType());
    Annotation annotation = key.getAnnotation();
    if (annotation instanceof Named named) {
      return contract.named(named.value());
    }
    if (key.hasAttributes()) {
      return contract.qualifiedBy(annotation);
    }
    return key.getAnnotationType() == null
        ? contract
        : contract.qualifiedBy(key.getAnnotationType());
  }
}
