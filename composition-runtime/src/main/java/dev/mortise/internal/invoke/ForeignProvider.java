package dev.mortise.internal.invoke;

import dev.mortise.internal.model.PartImport;
import jakarta.inject.Provider;
import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A provider as {@code javax.inject} declares it, which the runtime knows only by name. */
public final class ForeignProvider extends Forwarder {
  private final Provider<?> provider;

  private ForeignProvider(Provider<?> provider) {
    this.provider = provider;
  }

  /** Returns a provider as an import wants it. */
  public static Object of(PartImport need, Provider<?> provider) {
    return new ForeignProvider(provider).proxyOf(Objects.requireNonNull(need.providerType).load());
  }

  @Override
  protected Object forward(Object proxy, Method method, @Nullable Object[] arguments) {
    return provider.get();
  }

  @Override
  protected String describe() {
    return provider.toString();
  }
}
