package dev.mortise.tests.plugins;

import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Plug-ins that listen on a port, and write down when they open and close. */
final class Servers {
  private static final Map<String, Map<String, byte[]>> COMPILED = new ConcurrentHashMap<>();

  private Servers() {}

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Returns the plug-in "server"; a version that ends in "broken" throws. */
  static PluginJar listening(String annotations, int port, String version) {
    PluginJar jar = PluginJar.ofSource();
    COMPILED
        .computeIfAbsent(annotations, Servers::compile)
        .forEach(
            (name, bytes) -> {
              if (name.endsWith(".class")) {
                jar.resource(name, bytes);
              }
            });
    return jar.id("server", version).resource("settings.properties", "port=" + port);
  }

  private static Map<String, byte[]> compile(String annotations) {
    return Jars.of(
            annotations
                + """
         @Export(Greeter.class) public class Server implements Greeter, AutoCloseable {
          record Settings(int port) {}
          private final java.net.ServerSocket socket;
          private final String version;
          @ImportingConstructor Server(PluginContext plugin) throws Exception {
            version = plugin.version();
            if (version.endsWith("broken")) throw new IllegalStateException("no licence");
            socket = new java.net.ServerSocket(plugin.settings(Settings.class).port(), 1, java.net.InetAddress.getLoopbackAddress());
            Journal.LINES.add("opened " + version);
          }
          public String greet() {
            Journal.DURING_CALL.get().run();
            if (socket.isClosed()) throw new IllegalStateException("A call reached a closed server");
            return version;
          }
          public void close() throws Exception { socket.close(); Journal.LINES.add("closed " + version); }
        }
        """)
        .entries();
  }
}
