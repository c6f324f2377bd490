package dev.mortise.sample.links;

import dev.mortise.Export;
import dev.mortise.sample.wiki.Macro;
import dev.mortise.sample.wiki.Rule;
import java.util.List;

/** Marks {@code [Title of Page]}. */
@Export(Macro.class)
public final class TitleLinkMacro implements Macro {
  @Override
  public String name() {
    return "title-link";
  }

  @Override
  public List<Rule> rules() {
    return List.of(new Rule("title-link", "\\[([\\p{L}\\p{N}][^\\[\\]\\n]*+)]"));
  }
}
