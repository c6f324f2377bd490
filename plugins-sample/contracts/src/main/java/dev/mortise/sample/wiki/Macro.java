package dev.mortise.sample.wiki;

import java.util.List;

/** Marks spans of the text as named scopes. */
public interface Macro {
  /** Returns the name by which augmenters and error messages know this macro. */
  String name();

  /** Returns the rules, each of which is matched against the whole text. */
  List<Rule> rules();
}
