package dev.mortise.sample.views;

import dev.mortise.Export;
import dev.mortise.ImportingConstructor;
import dev.mortise.PluginContext;
import dev.mortise.sample.wiki.Html;
import dev.mortise.sample.wiki.Macro;
import dev.mortise.sample.wiki.Renderer;
import dev.mortise.sample.wiki.Rule;
import java.util.List;

/** Shows <code>{views}</code> as the number of times that it has been rendered. */
@Export(Macro.class)
@Export(Renderer.class)
public final class ViewsMarkup implements Macro, Renderer {
  record Settings(String label) {}

  private final Counter counter;
  private final String label;

  @ImportingConstructor
  ViewsMarkup(Counter counter, PluginContext plugin) {
    this.counter = counter;
    label = plugin.settings(Settings.class).label();
  }

  @Override
  public String name() {
    return "views";
  }

  @Override
  public List<Rule> rules() {
    return List.of(new Rule("views", "\\{(views)}"));
  }

  @Override
  public String scope() {
    return "views";
  }

  @Override
  public Html render(String text, Html html) {
    return Html.text(counter.next() + " " + label);
  }
}
