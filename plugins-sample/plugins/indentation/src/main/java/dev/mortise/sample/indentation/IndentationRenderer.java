package dev.mortise.sample.indentation;

import dev.mortise.Export;
import dev.mortise.sample.wiki.Html;
import dev.mortise.sample.wiki.Renderer;

/** Renders one level. */
@Export(Renderer.class)
public final class IndentationRenderer implements Renderer {
  @Override
  public String scope() {
    return "indentation";
  }

  @Override
  public Html render(String text, Html html) {
    return Html.element("blockquote", html);
  }
}
