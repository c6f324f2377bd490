package dev.mortise.sample.host;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.sample.wiki.Html;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The page, and the pieces of it that its script keeps up to date. */
final class Site implements HttpHandler {
  private final CompositionContainer container;
  private final DirectoryCatalog plugins;
  private final Wiki wiki;

  Site(CompositionContainer container, DirectoryCatalog plugins) {
    this.container = container;
    this.plugins = plugins;
    wiki = container.get(Wiki.class);
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    exchange.getResponseHeaders().set("Wiki-Revision", Long.toString(wiki.revision()));
    switch (exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath()) {
      case "GET /" -> Http.send(exchange, 200, "text/html", page());
      case "GET /page.css" -> Http.send(exchange, 200, "text/css", Resources.read("page.css"));
      case "GET /page.js" -> Http.send(exchange, 200, "text/javascript", Resources.read("page.js"));
      case "GET /title" -> Http.send(exchange, 200, "text/plain", wiki.title());
      case "GET /status" -> Http.send(exchange, 200, "text/html", status().toString());
      case "POST /preview" -> sendPreview(exchange);
      default -> Http.send(exchange, 404, "text/plain", "This wiki has only its front page.\n");
    }
  }

  private String page() throws IOException {
    String text = Resources.read("welcome.wiki");
    return String.format(
        Resources.read("page.html"),
        Html.text(wiki.title()),
        Html.text(text),
        preview(text),
        status());
  }

  private void sendPreview(HttpExchange exchange) throws IOException {
    try {
      String text = WikiText.read(exchange.getRequestBody(), "The text");
      Http.send(exchange, 200, "text/html", preview(text).toString());
    } catch (UserError e) {
      // A browser does not read the answer until it has sent everything.
      exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
      Http.send(exchange, 400, "text/plain", e.getMessage() + "\n");
    }
  }

  private Html preview(String text) {
    Wiki.Result result = wiki.render(text);
    return Html.join(List.of(result.html(), problems(result.faults())));
  }

  private Html status() {
    List<Html> rows = new ArrayList<>(List.of(row("th", "Plug-in", "Version", "File", "State")));
    for (PluginInfo plugin : plugins.plugins()) {
      String file = plugin.file().getFileName().toString();
      rows.add(row("td", plugin.id(), plugin.version(), file, plugin.state().name()));
    }
    Html table =
        rows.size() > 1
            ? Html.element("table", Html.join(rows))
            : Html.element("p", Html.text("None yet. Copy a jar into the watched folder."));
    Html timings = Html.text(String.join("; ", container.get(Timings.class).lines()));
    return Html.join(
        List.of(table, problems(container.report().problems()), Html.element("small", timings)));
  }

  private static Html row(String tag, String... cells) {
    return Html.element(
        "tr", Html.join(Stream.of(cells).map(cell -> Html.element(tag, Html.text(cell))).toList()));
  }

  private static Html problems(List<?> problems) {
    return Html.join(
        problems.stream()
            .map(each -> Html.element("pre", "Problem", Html.text(each.toString())))
            .toList());
  }
}
