package dev.mortise.sample.glossary;

import dev.mortise.Export;
import dev.mortise.ImportingConstructor;
import dev.mortise.sample.wiki.Html;
import dev.mortise.sample.wiki.Renderer;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Shows the meaning of a term as its tooltip. */
@Export(Renderer.class)
public final class TermRenderer implements Renderer {
  private final Map<String, String> meanings;

  // One request for all terms, as a page may hold thousands.
  @ImportingConstructor
  TermRenderer(Glossary glossary) {
    meanings =
        glossary
            .entries()
            .lines()
            .map(line -> line.split("=", 2))
            .collect(Collectors.toMap(entry -> entry[0], entry -> entry[1]));
  }

  @Override
  public String scope() {
    return "term";
  }

  @Override
  public Html render(String term, Html html) {
    String key = term.strip().toLowerCase(Locale.ROOT);
    return Html.element("abbr", meanings.getOrDefault(key, "Not in the glossary"), html);
  }
}
