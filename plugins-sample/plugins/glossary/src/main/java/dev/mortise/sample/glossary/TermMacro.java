package dev.mortise.sample.glossary;

import dev.mortise.Export;
import dev.mortise.sample.wiki.Macro;
import dev.mortise.sample.wiki.Rule;
import java.util.List;

/** Marks <code>{{term}}</code>. */
@Export(Macro.class)
public final class TermMacro implements Macro {
  @Override
  public String name() {
    return "term";
  }

  @Override
  public List<Rule> rules() {
    return List.of(new Rule("term", "\\{\\{([^{}\\n]++)}}"));
  }
}
