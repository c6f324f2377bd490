package dev.mortise.report;

import java.util.List;

/**
 * An import of a {@link PartStatus}.
 *
 * @param site the field or parameter
 * @param contract the contract that it asks for
 * @param suppliers the parts that it is bound to, in order; empty if its part was rejected
 */
public record ImportStatus(String site, String contract, List<Supplier> suppliers) {
  /** Copies the list. */
  public ImportStatus {
    suppliers = List.copyOf(suppliers);
  }

  /**
   * A part that an import is bound to.
   *
   * @param name the part's name
   * @param origin where the part comes from
   */
  public record Supplier(String name, Origin origin) {}
}
