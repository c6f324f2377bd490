package dev.mortise.config;

import java.util.Set;

/**
 * A value, part, interceptor, decorator or disable that is in force, with its aliases and
 * placeholders filled in.
 *
 * @param meaning equal for entries that say the same
 * @param aliases the names of the file's aliases, for hints
 */
record Entry(Node node, Object meaning, boolean inProfile, Set<String> aliases) {
  boolean isInPlugin() {
    return node.has("plugin");
  }

  @Override
  public String toString() {
    return node + " at line " + node.line;
  }
}
