package dev.mortise.internal.model;

import dev.mortise.report.Origin;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The words that follow the name of a class which a part cannot load. */
public final class AbsentClass {
  /** Indexes store this, so what the folder holds is filled in only when a problem is explained. */
  public static final String ANYWHERE =
      ", a class that is absent; bundle it, or have the host provide it.";

  private AbsentClass() {}

  public static String of(Origin neighbour) {
    return ", a class that "
        + neighbour.location()
        + " has; name "
        + neighbour.pluginId().orElse("that")
        + " in Plugin-Dependencies, or bundle the class.";
  }

  /** Returns a message with the remedy for each absent class that another plug-in has. */
  public static String explained(String message, @Nullable ClassLoader loader) {
    if (!(loader instanceof IsolatedLoader plugin)) {
      return message;
    }
    return Pattern.compile(
            "(?<!\\S)(\\S+), a class that is absent(; bundle it, or have the host provide it)?\\.")
        .matcher(message)
        .replaceAll(
            absent -> {
              Origin neighbour = plugin.neighbourWith(absent.group(1));
              return Matcher.quoteReplacement(
                  neighbour == null ? absent.group() : absent.group(1) + of(neighbour));
            });
  }
}
