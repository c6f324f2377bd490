package dev.mortise.internal.binding;

import dev.mortise.internal.model.Fault;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Why a part is rejected, or what it is warned of. The words are found only when someone asks.
 *
 * @param need the import at fault, if any
 * @param involved the tied exports' parts, the parts of the cycle, or the scoped part
 * @param text the message of a faulty declaration
 */
record Rejection(ProblemCode code, @Nullable PartImport need, List<Binding> involved, String text) {
  static Rejection of(ProblemCode code, PartImport need, Match... matches) {
    List<Binding> involved = new ArrayList<>();
    for (Match match : matches) {
      involved.add(match.binding);
    }
    return new Rejection(code, need, involved, "");
  }

  /** Returns what is wrong with a part whatever else there is, or null (rule 11). */
  static @Nullable Rejection ofDeclaration(Part part) {
    if (part.javaRelease > 17 && part.javaRelease > Runtime.version().feature()) {
      return new Rejection(
          ProblemCode.NEWER_JAVA,
          null,
          List.of(),
          part.shortName()
              + " was compiled for Java "
              + part.javaRelease
              + ", but this is Java "
              + Runtime.version().feature()
              + ".");
    }
    if (part.faults.isEmpty()) {
      return null;
    }
    Set<String> messages = new LinkedHashSet<>();
    for (Fault fault : part.faults) {
      messages.add(fault.message());
    }
    return new Rejection(part.faults.get(0).code(), null, List.of(), String.join(" ", messages));
  }
}
