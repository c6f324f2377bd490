package dev.mortise.sample.links;

import dev.mortise.Export;
import dev.mortise.ImportingConstructor;
import dev.mortise.sample.wiki.Html;
import dev.mortise.sample.wiki.PageAddresses;
import dev.mortise.sample.wiki.Renderer;

/** Links to the page, wherever the host says it is. */
@Export(Renderer.class)
public final class TitleLinkRenderer implements Renderer {
  private final PageAddresses addresses;

  @ImportingConstructor
  TitleLinkRenderer(PageAddresses addresses) {
    this.addresses = addresses;
  }

  @Override
  public String scope() {
    return "title-link";
  }

  @Override
  public Html render(String title, Html html) {
    return Html.link(addresses.of(title), Html.text(title));
  }
}
