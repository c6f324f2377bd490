package dev.mortise.tests.libraries.host;

/** What each plug-in does with its library. */
public interface Work {
  /** The text that all plug-ins pass through their libraries, and that the host's server sends. */
  String TEXT = "mortise";

  /** The ports of the host's servers on 127.0.0.1: one speaks HTTP, and one hangs up at once. */
  record Ports(int http, int hangsUp) {
    public String url() {
      return "http://127.0.0.1:" + http + "/";
    }
  }

  /** Returns {@link #TEXT}, as the library gave it back. */
  String run(Ports ports) throws Exception;
}
