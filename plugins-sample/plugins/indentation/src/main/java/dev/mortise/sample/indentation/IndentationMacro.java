package dev.mortise.sample.indentation;

import dev.mortise.Export;
import dev.mortise.sample.wiki.Macro;
import dev.mortise.sample.wiki.Rule;
import java.util.List;

/** Marks a line that starts with up to sixteen colons. */
@Export(Macro.class)
public final class IndentationMacro implements Macro {
  @Override
  public String name() {
    return "indentation";
  }

  @Override
  public List<Rule> rules() {
    return List.of(new Rule("indentation", "^:{1,16}+\\h++(.*[^\\h\\n])\\h*+$"));
  }
}
