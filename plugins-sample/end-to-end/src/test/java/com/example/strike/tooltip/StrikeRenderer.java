package com.example.strike.tooltip;

import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.sample.wiki.Html;
import dev.mortise.sample.wiki.Renderer;

@Export(Renderer.class)
public class StrikeRenderer implements Renderer {
  @Import(name = "strike.tooltip")
  String tooltip;

  @Override
  public String scope() {
    return "strike";
  }

  @Override
  public Html render(String text, Html html) {
    return Html.element("mark", tooltip, html);
  }
}
