package dev.mortise.report;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Where a part or a problem comes from: a jar, a plug-in, or a line of a file. Immutable. */
@SuppressWarnings("exports") // JSpecify is optional for users
public final class Origin {
  private final String location;
  private final @Nullable String pluginId;
  private final int line;

  private Origin(String location, @Nullable String pluginId, int line) {
    this.location = Objects.requireNonNull(location, "location");
    this.pluginId = pluginId;
    this.line = line;
  }

  /** Returns an origin in the host, such as a jar's name or "a batch". */
  public static Origin of(String location) {
    return new Origin(location, null, 0);
  }

  /** Returns an origin in a plug-in. Parts of a plug-in are restarted when their imports change. */
  public static Origin ofPlugin(String pluginId, String fileName) {
    return new Origin(fileName, Objects.requireNonNull(pluginId, "pluginId"), 0);
  }

  /** Returns this origin narrowed to a line, counted from 1. */
  public Origin atLine(int line) {
    return new Origin(location, pluginId, line);
  }

  /** Returns the name of the jar or file, or a few words in its place. */
  public String location() {
    return location;
  }

  /** Returns the id of the plug-in; empty for the host. */
  public Optional<String> pluginId() {
    return Optional.ofNullable(pluginId);
  }

  /** Returns the line in the file, if there is one. */
  public OptionalInt line() {
    return line > 0 ? OptionalInt.of(line) : OptionalInt.empty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Origin that
        && location.equals(that.location)
        && Objects.equals(pluginId, that.pluginId)
        && line == that.line;
  }

  @Override
  public int hashCode() {
    return Objects.hash(location, pluginId, line);
  }

  @Override
  public String toString() {
    return ProblemText.oneLine(line > 0 ? location + ", line " + line : location);
  }
}
