package dev.mortise.bridge.guice;

import com.google.inject.ProvisionException;
import com.google.inject.spi.Dependency;
import com.google.inject.spi.Message;
import java.util.StringJoiner;

/** Shortens Guice's page-long messages to what fits one line of a report. */
final class GuiceErrors {
  private GuiceErrors() {}

  /** Returns each error after the path that led to it. */
  static String summarize(ProvisionException exception) {
    StringJoiner errors = new StringJoiner("; ");
    for (Message error : exception.getErrorMessages()) {
      StringBuilder text = new StringBuilder();
      for (Object source : error.getSources()) {
        if (source instanceof Dependency<?> step && step.getInjectionPoint() != null) {
          text.append(step.getInjectionPoint().getDeclaringType())
              .append(" needs ")
              .append(step.getKey().getTypeLiteral())
              .append(": ");
        }
      }
      errors.add(text.append(error.getMessage()));
    }
    return errors.toString();
  }
}
