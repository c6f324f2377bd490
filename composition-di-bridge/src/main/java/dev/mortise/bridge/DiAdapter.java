package dev.mortise.bridge;

import dev.mortise.Contract;
import java.util.List;

/**
 * What Mortise needs to know of a DI container. Implementations must be safe for use by several
 * threads. {@link DiExports#of} turns one into a source of exports.
 */
public interface DiAdapter {
  /**
   * Returns the registrations that may serve a contract, and creates none of them. Those that do
   * not match are ignored, so a small container can always return all. Leave out whatever stands
   * for an export of Mortise. If this throws, the contract is unavailable and the report says why.
   *
   * <p>The contract may name a plug-in's class. Neither keep it nor pass it to the DI container,
   * whose caches would keep the plug-in loaded.
   *
   * @param wanted what is asked for; a qualifier appears as a name that starts with {@code @} and
   *     the annotation's class name
   */
  List<DiRegistration> registrations(Contract<?> wanted);

  /**
   * Returns the object of a registration, in the scope that the DI container gives it. Mortise
   * calls this for each import, and never closes the result. What this throws fails the importer.
   */
  Object resolve(DiRegistration registration);

  /**
   * Has a listener run after each change to the registrations, until the result is closed. The
   * listener throws {@link dev.mortise.report.ChangeRefusedException} if a running host part cannot
   * follow. A container that never changes need not override this.
   */
  default AutoCloseable onChange(Runnable listener) {
    return () -> {};
  }
}
