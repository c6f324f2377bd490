package dev.mortise.sample.wiki;

import java.util.List;

/** Rewrites the scopes of one macro, for markup that a regular expression cannot describe. */
public interface ScopeAugmenter {
  /** Returns the {@link Macro#name name} of the macro. */
  String macro();

  /** Returns the scopes to use in place of those that the macro marked in the text. */
  List<Scope> augment(List<Scope> scopes, String text);
}
