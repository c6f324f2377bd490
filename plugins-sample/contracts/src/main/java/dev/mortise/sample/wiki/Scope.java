package dev.mortise.sample.wiki;

import java.util.Objects;

/**
 * A named span of the text. In {@code *bold*} the stars are its marks and the word is its content.
 *
 * @param name selects the {@link Renderer}
 * @param start the index of the opening mark
 * @param contentStart the index of the content
 * @param contentEnd the index after the content
 * @param end the index after the closing mark
 */
public record Scope(String name, int start, int contentStart, int contentEnd, int end) {
  /** Throws {@link IllegalArgumentException} unless the indexes are in order. */
  public Scope {
    Objects.requireNonNull(name, "name");
    if (start < 0 || contentStart < start || contentEnd < contentStart || end < contentEnd) {
      throw new IllegalArgumentException("The content of \"" + name + "\" is not inside its scope");
    }
  }
}
