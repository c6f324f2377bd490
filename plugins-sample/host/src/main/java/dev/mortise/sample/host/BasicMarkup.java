package dev.mortise.sample.host;

import dev.mortise.Export;
import dev.mortise.sample.wiki.Html;
import dev.mortise.sample.wiki.Macro;
import dev.mortise.sample.wiki.Renderer;
import dev.mortise.sample.wiki.Rule;
import java.util.List;

/** The markup that the host brings. Its fields are exported just as a plug-in's classes are. */
@Export(Macro.class)
final class BasicMarkup implements Macro {
  @Export static final Renderer BOLD = new Element("bold", "strong");
  @Export static final Renderer ITALIC = new Element("italic", "em");
  @Export static final Renderer HEADING = new Element("heading", "h1");

  @Override
  public String name() {
    return "basic";
  }

  @Override
  public List<Rule> rules() {
    return List.of(
        new Rule("bold", "\\*(?!\\s)([^*\\n]++)(?<!\\s)\\*"),
        // Not inside a word, so that snake_case_names stay as they are.
        new Rule("italic", "(?<![\\p{L}\\p{N}])_(?!\\s)([^_\\n]++)(?<!\\s)_(?![\\p{L}\\p{N}])"),
        new Rule("heading", "^!\\h++(.*[^\\h\\n])\\h*+$"));
  }

  private record Element(String scope, String tag) implements Renderer {
    @Override
    public Html render(String text, Html html) {
      return Html.element(tag, html);
    }
  }
}
