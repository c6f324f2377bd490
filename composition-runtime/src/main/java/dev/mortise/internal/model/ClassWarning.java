package dev.mortise.internal.model;

import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;

/**
 * What a class that is no part declares in vain.
 *
 * @param onlyInPlugins whether a host, with its registrations and other containers, may have a use
 *     for it
 */
public record ClassWarning(String className, String message, boolean onlyInPlugins) {
  public Problem toProblem(Origin origin) {
    return Problem.builder(ProblemCode.IGNORED_DECLARATION, className, message)
        .origin(origin)
        .build();
  }
}
