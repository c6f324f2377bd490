package dev.mortise.tests.libraries.host;

import com.sun.net.httpserver.HttpServer;
import dev.mortise.container.CompositionContainer;
import dev.mortise.leaks.Leaks;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;

/** Uses a plug-in, replaces it, uses it again, removes it, and prints what happened. */
public final class LibraryHost {
  private LibraryHost() {}

  /** Takes the plug-in folder, the two versions' files, and the seconds to wait for unloading. */
  public static void main(String[] arguments) throws Exception {
    Path file = Path.of(arguments[0], "library.jar");
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    HttpServer http = serve(loopback);
    try (ServerSocket rude = new ServerSocket(0, 10, loopback);
        DirectoryCatalog plugins = DirectoryCatalog.of(file.getParent());
        CompositionContainer container = CompositionContainer.of(plugins)) {
      hangUpOn(rude);
      Work.Ports ports = new Work.Ports(http.getAddress().getPort(), rude.getLocalPort());
      Work work = container.live(Work.class).proxy();
      for (int version = 1; version <= 2; version++) {
        Files.copy(Path.of(arguments[version]), file, StandardCopyOption.REPLACE_EXISTING);
        plugins.refresh();
        System.out.println("> " + plugins.plugins() + " " + work.run(ports));
        container.report().problems().stream()
            .filter(problem -> problem.code() != ProblemCode.LOADER_RETAINED)
            .forEach(problem -> System.out.println("> " + problem));
      }
      Files.delete(file);
      plugins.refresh();
      for (Problem survivor :
          Leaks.explain(plugins, Duration.ofSeconds(Long.parseLong(arguments[3])))) {
        System.out.println("held: " + survivor.message());
      }
    } catch (Throwable failure) {
      failure.printStackTrace();
      Runtime.getRuntime().halt(1);
    }
    System.exit(0);
  }

  private static HttpServer serve(InetAddress loopback) throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress(loopback, 0), 10);
    server.createContext(
        "/",
        exchange -> {
          byte[] body = Work.TEXT.getBytes(StandardCharsets.UTF_8);
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    return server;
  }

  private static void hangUpOn(ServerSocket server) {
    new Thread(
            () -> {
              while (!server.isClosed()) {
                try (Socket client = server.accept()) {
                  client.shutdownOutput();
                } catch (IOException closed) {
                  // The loop's condition tells whether it was the server.
                }
              }
            })
        .start();
  }
}
