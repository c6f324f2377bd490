package dev.mortise.bridge.internal;

import dev.mortise.Lazy;
import dev.mortise.bridge.DiExports;
import org.jspecify.annotations.Nullable;

/** What the key of a {@link dev.mortise.bridge.DiRegistration} may tell of its object. */
public interface Lent {
  /** To which parts a single import prefers it. */
  enum Standing {
    WINS,
    /** It is marked as a default. */
    GIVES_WAY_TO_PLUGINS,
    /** It belongs to the DI container rather than to the application. */
    GIVES_WAY_TO_PARTS;

    public boolean givesWay(boolean toPlugin) {
      return this == GIVES_WAY_TO_PARTS || (this == GIVES_WAY_TO_PLUGINS && toPlugin);
    }
  }

  /** Returns whether an export is the DI container's rather than a part's. */
  static boolean isFromDi(Lazy<?> export) {
    return export.metadata().asMap().containsKey(DiExports.METADATA_KEY);
  }

  Standing standing();

  /** Returns the name of its scope if that ends before the DI container does; else "". */
  String shortScope();

  /** See {@link Lender#prepare}. */
  default void prepare() {}

  /** See {@link Lender#rank}. */
  default long rank(@Nullable Object value) {
    return 0;
  }
}
