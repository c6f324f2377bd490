package dev.mortise.sample.markdown;

import dev.mortise.Export;
import dev.mortise.sample.wiki.Macro;
import dev.mortise.sample.wiki.Rule;
import java.util.List;

/** Marks the lines from <code>{markdown}</code> to <code>{/markdown}</code>, or to the end. */
@Export(Macro.class)
public final class MarkdownMacro implements Macro {
  @Override
  public String name() {
    return "markdown";
  }

  @Override
  public List<Rule> rules() {
    return List.of(
        new Rule("markdown", "(?s)^\\{markdown}\\h*+\\n(.*?)(?:^\\{/markdown}\\h*+$|\\z)"));
  }
}
