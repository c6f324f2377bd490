package dev.mortise.cli;

import dev.mortise.internal.discovery.BytecodeScan;
import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import java.net.URI;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the parts on a host's whole class path. A ClasspathCatalog would scan this tool too. */
final class HostParts {
  private HostParts() {}

  static List<Part> in(URLClassLoader host) {
    List<Path> entries =
        Stream.of(host.getURLs())
            .map(url -> Path.of(URI.create(url.toString())).normalize())
            .toList();
    if (entries.isEmpty()) {
      return List.of();
    }
    try (BytecodeScan scan = BytecodeScan.ofPaths(entries)) {
      List<String> names = scan.classNames();
      Interpreter interpreter = Interpreter.scanning(scan, Set.copyOf(names)::contains, host);
      return names.stream()
          .map(name -> interpreter.discover(TypeRef.named(name, host), scan.originOf(name)))
          .filter(Objects::nonNull)
          .toList();
    }
  }
}
