package dev.mortise.internal.activation;

import dev.mortise.internal.invoke.Forwarder;
import dev.mortise.internal.lifetime.AsyncResults;
import dev.mortise.internal.lifetime.OwningHandle;
import dev.mortise.internal.model.Maker;
import dev.mortise.internal.model.Part;
import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes each call a unit of work: opens a scope, builds the part in it, calls it, and closes the
 * scope.
 */
final class ScopedCalls extends Forwarder {
  private final Part part;
  private final DeferredExport.Factory<?> targets;

  private ScopedCalls(Part part, DeferredExport.Factory<?> targets) {
    this.part = part;
    this.targets = targets;
  }

  static Maker maker(Part part) {
    return imports -> proxy(part, (DeferredExport.Factory<?>) Objects.requireNonNull(imports[0]));
  }

  private static Object proxy(Part part, DeferredExport.Factory<?> targets) {
    Class<?>[] contracts =
        part.offers.stream()
            .map(offer -> offer.contract.type.load())
            .distinct()
            .toArray(Class<?>[]::new);
    ClassLoader loader = contracts.length == 1 ? contracts[0].getClassLoader() : part.loader;
    return new ScopedCalls(part, targets).proxyOf(loader, contracts);
  }

  @Override
  protected @Nullable Object forward(Object proxy, Method method, @Nullable Object[] arguments)
      throws Throwable {
    OwningHandle<?> target = targets.create();
    Object result = null;
    try {
      result = call(target.get(), part.loader, method, arguments);
      return result;
    } finally {
      AsyncResults.endCall(outcome(result, arguments), target);
    }
  }

  @Override
  protected String describe() {
    return part.name;
  }
}
