package dev.mortise.report;

import java.util.List;

/**
 * A part as one container sees it. An exporting field or method is a part of its own here.
 *
 * @param name the class name, followed by the member for an exporting field or method
 * @param origin where the part comes from
 * @param available whether the part offers its exports; false if it was rejected
 * @param running whether the container holds an instance of it
 * @param exports the contracts that it exports
 * @param imports its imports, with what each is bound to
 */
public record PartStatus(
    String name,
    Origin origin,
    boolean available,
    boolean running,
    List<String> exports,
    List<ImportStatus> imports) {
  /** Copies the lists. */
  public PartStatus {
    exports = List.copyOf(exports);
    imports = List.copyOf(imports);
  }
}
