package dev.mortise.internal.classloading;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;

/**
 * Reads those of Mortise's own classes that do their work only when another loader defines them.
 */
public final class HelperClasses {
  private HelperClasses() {}

  public static byte[] bytesOf(String name) throws IOException {
    try (InputStream in =
        HelperClasses.class.getResourceAsStream("/" + name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new FileNotFoundException(name);
      }
      return in.readAllBytes();
    }
  }
}
