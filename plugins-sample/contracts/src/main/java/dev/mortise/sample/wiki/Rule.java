package dev.mortise.sample.wiki;

import java.util.regex.Pattern;

/**
 * Makes a scope of each match of a pattern.
 *
 * @param scope the name of the scopes
 * @param pattern a pattern whose first group is the content
 */
public record Rule(String scope, Pattern pattern) {
  /** Compiles a pattern in which {@code ^} and {@code $} are the ends of a line. */
  public Rule(String scope, String regex) {
    this(scope, Pattern.compile(regex, Pattern.MULTILINE | Pattern.UNIX_LINES));
  }
}
