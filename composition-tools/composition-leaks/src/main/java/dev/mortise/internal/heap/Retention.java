package dev.mortise.internal.heap;

import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.List;

/**
 * Why the loader of one plug-in that has left is in a dump.
 *
 * @param chain the steps from a root to the loader; empty if none was found
 */
public record Retention(Origin origin, Hold hold, List<String> chain) {
  /** How firmly a loader is held. */
  public enum Hold {
    STRONG,
    SOFT,
    /** No chain leads to it from a root that a dump shows. */
    UNSEEN
  }

  /** Returns the sentence that leads up to the chain. */
  public String verdict() {
    return "It has left, but is still loaded. "
        + switch (hold) {
          case STRONG -> "It is held strongly, by";
          case SOFT ->
              "As far as a dump shows, it is held only softly, and goes when memory is short, by";
          case UNSEEN ->
              "No root in the dump leads to it. Either it awaits a collection, or it is held by what a dump leaves out"
                  + (chain.isEmpty() ? "." : ", such as");
        };
  }

  /** Returns what to do about the holder, or "" if it is not a known one. */
  public String remedy() {
    return Remedies.of(chain);
  }

  public Problem toProblem() {
    String steps = chain.isEmpty() ? "" : " " + String.join(" -> ", chain) + ".";
    return Problem.builder(
            ProblemCode.LOADER_RETAINED,
            origin.location(),
            (verdict() + steps + " " + remedy()).strip())
        .origin(origin)
        .build();
  }
}
