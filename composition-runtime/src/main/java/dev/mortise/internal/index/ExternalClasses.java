package dev.mortise.internal.index;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Digests the classes outside a jar that its parts extend or are annotated with. If the host's base
 * class gains an import, an index written before is stale, though the jar has not changed.
 */
public final class ExternalClasses {
  private static final List<String> MARKS =
      List.of("Ldev/mortise/", "Ljakarta/inject/", "/PostConstruct;", "/PreDestroy;");

  private final ClassLoader loader;
  private final Map<String, Long> known = new ConcurrentHashMap<>();

  public ExternalClasses(ClassLoader loader) {
    this.loader = loader;
  }

  public Map<String, Long> digests(Collection<String> classNames) {
    Map<String, Long> digests = new TreeMap<>();
    for (String name : classNames) {
      digests.put(name, digest(name));
    }
    return digests;
  }

  public boolean areAsIn(PartIndex index) {
    for (Map.Entry<String, Long> external : index.externals().entrySet()) {
      if (digest(external.getKey()) != external.getValue()) {
        return false;
      }
    }
    return true;
  }

  /**
   * Is 0 for a class that is absent or mentions no annotation that matters, whatever its version.
   */
  private long digest(String className) {
    Long digest = known.get(className);
    if (digest == null) {
      digest = 0L;
      try (InputStream in = loader.getResourceAsStream(className.replace('.', '/') + ".class")) {
        byte[] bytes = in == null ? new byte[0] : in.readAllBytes();
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        for (String mark : MARKS) {
          if (text.contains(mark)) {
            digest = Fingerprint.crc(bytes) + 1;
            break;
          }
        }
      } catch (IOException unreadable) {
        digest = -1L;
      }
      known.put(className, digest);
    }
    return digest;
  }
}
