package dev.mortise.sample.host;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;

/** Stands in for a service elsewhere on the network. The glossary plug-in calls it. */
final class GlossaryServer implements AutoCloseable {
  private final HttpServer server = Http.onLoopback(0);

  GlossaryServer() throws IOException {
    server.createContext(
        "/glossary",
        exchange -> Http.send(exchange, 200, "text/plain", Resources.read("glossary.txt")));
    server.start();
  }

  String url() {
    return Http.urlOf(server);
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
