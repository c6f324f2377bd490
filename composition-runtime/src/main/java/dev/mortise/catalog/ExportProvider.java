package dev.mortise.catalog;

import dev.mortise.Contract;
import dev.mortise.definition.PartDefinition;
import dev.mortise.report.ChangeRefusedException;
import java.util.List;

/**
 * Answers imports on demand, for exports that cannot be listed in advance. The simplest provider is
 * a lambda. Implementations must be safe for use by several threads. A container never closes one.
 */
@FunctionalInterface
public interface ExportProvider {
  /**
   * Returns the parts that export a contract, without creating their values; exports that do not
   * match are ignored. Make them with {@link Registration}; they cannot have imports. A part that
   * is in several answers must be the same object, or have the same {@link Registration#identity}.
   *
   * <p>The container remembers the answer until this provider signals a change. If this throws, the
   * contract is unavailable and the report says why.
   *
   * @param contract what is wanted; a qualifier appears as a name that starts with {@code @}
   */
  List<PartDefinition> partsFor(Contract<?> contract);

  /**
   * Has a listener run after each change to the answers, until the result is closed. As with {@link
   * Catalog#onChange}, a container's listener throws {@link ChangeRefusedException} to refuse.
   */
  default AutoCloseable onChange(Runnable listener) {
    return NoChanges.INSTANCE;
  }
}
