package dev.mortise.internal.archive;

import dev.mortise.internal.logging.Log;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;

/** Says why a file cannot be used as a plug-in. */
public final class BadPlugin extends Exception {
  private static final long serialVersionUID = 1L;

  final ProblemCode code;

  BadPlugin(ProblemCode code, String message) {
    super(message, null, false, false);
    this.code = code;
  }

  public static BadPlugin damaged(String message) {
    return new BadPlugin(ProblemCode.DAMAGED_PLUGIN, message);
  }

  /** Returns why reading failed, which an exception may carry as its cause. */
  public static BadPlugin unreadable(Throwable cause) {
    if (cause.getCause() instanceof BadPlugin known) {
      return known;
    }
    if (cause instanceof OutOfMemoryError) {
      return new BadPlugin(
          ProblemCode.PLUGIN_TOO_LARGE,
          "The heap ran out while it was read. Make it smaller, or raise -Xmx.");
    }
    return damaged("It cannot be read: " + Log.describe(cause));
  }

  BadPlugin inLibrary(String library) {
    return new BadPlugin(code, "Its library " + library + " is refused. " + getMessage());
  }

  public Problem toProblem(Origin origin) {
    return Problem.builder(code, origin.location(), String.valueOf(getMessage()))
        .origin(origin)
        .build();
  }
}
