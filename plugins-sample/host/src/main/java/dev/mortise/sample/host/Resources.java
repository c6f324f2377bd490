package dev.mortise.sample.host;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The text files in the host's jar. */
final class Resources {
  private Resources() {}

  static String read(String name) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(Resources.class.getResourceAsStream("/wiki/" + name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
