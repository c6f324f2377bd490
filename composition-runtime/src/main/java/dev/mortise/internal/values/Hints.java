package dev.mortise.internal.values;

import dev.mortise.internal.model.Spelling;
import java.util.Collection;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Words the end of a message: which name was probably meant. */
public final class Hints {
  private static final int MOST_LISTED = 12;
  private static final int MOST_EDITS = 4;

  private Hints() {}

  public static @Nullable String closest(String written, Collection<String> valid) {
    String best = null;
    int least = Math.min(MOST_EDITS, Math.max(2, written.length() / 3)) + 1;
    for (String name : new TreeSet<>(valid)) {
      int distance =
          name.endsWith("." + written)
              ? 1
              : Math.abs(name.length() - written.length()) < least
                  ? Spelling.distance(written, name)
                  : least;
      if (distance < least) {
        best = name;
        least = distance;
      }
    }
    return best;
  }

  /** Returns a sentence that starts with a space, or nothing if no name is near. */
  public static String nearest(String written, Collection<String> valid) {
    String closest = closest(written, valid);
    return closest == null ? "" : " Did you mean \"" + closest + "\"?";
  }

  public static String nearestOrAll(String written, Collection<String> valid) {
    String nearest = nearest(written, valid);
    return nearest.isEmpty() ? all(valid) : nearest;
  }

  public static String all(Collection<String> valid) {
    return valid.isEmpty()
        ? ""
        : " Choose from: "
            + String.join(", ", new TreeSet<>(valid).stream().limit(MOST_LISTED).toList())
            + (valid.size() > MOST_LISTED ? " and more." : ".");
  }
}
