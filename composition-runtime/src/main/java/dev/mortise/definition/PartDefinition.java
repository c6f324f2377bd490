package dev.mortise.definition;

import dev.mortise.CreationPolicy;
import dev.mortise.report.Origin;
import java.util.List;
import java.util.Optional;

/**
 * What a class declares: its exports, imports and lifetime. Immutable. Catalogs and {@code
 * Registration} make definitions; a container accepts no other implementation.
 */
public interface PartDefinition {
  /** Returns the binary name of the class, or the contract of a part that has no class. */
  String name();

  /** Returns where the part comes from. */
  Origin origin();

  /** Returns whether the part is shared. A scoped part is shared, within its scope. */
  CreationPolicy policy();

  /** Returns the name of the part's scope, if it has one. */
  Optional<String> scope();

  /** Returns the exports of the class and of its members. */
  List<ExportDefinition> exports();

  /** Returns the imports of the class, and the parameters of its exporting methods. */
  List<ImportDefinition> imports();
}
