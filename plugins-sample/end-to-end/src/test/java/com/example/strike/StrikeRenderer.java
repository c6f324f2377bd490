package com.example.strike;

import dev.mortise.Export;
import dev.mortise.sample.wiki.Html;
import dev.mortise.sample.wiki.Renderer;

@Export(Renderer.class)
public class StrikeRenderer implements Renderer {
  @Override
  public String scope() {
    return "strike";
  }

  @Override
  public Html render(String text, Html html) {
    return Html.element("del", html);
  }
}
