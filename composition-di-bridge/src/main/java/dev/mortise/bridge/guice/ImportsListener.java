package dev.mortise.bridge.guice;

import com.google.inject.TypeLiteral;
import com.google.inject.spi.InjectionListener;
import com.google.inject.spi.TypeEncounter;
import com.google.inject.spi.TypeListener;
import dev.mortise.bridge.DiBridge;
import java.util.function.Supplier;

/** Satisfies the imports of an object once Guice has injected it. */
final class ImportsListener implements TypeListener {
  private final Supplier<GuiceSession> session;

  private final BindingHolders holders;

  ImportsListener(Supplier<GuiceSession> session, BindingHolders holders) {
    this.holders = holders;
    this.session = session;
  }

  @Override
  public <I> void hear(TypeLiteral<I> type, TypeEncounter<I> encounter) {
    if (DiBridge.wantsImports(type.getRawType())) {
      InjectionListener<I> satisfy =
          object -> {
            holders.noteImports();
            session.get().bridge().container().satisfyOnlyImports(object);
          };
      encounter.register(satisfy);
    }
  }
}
