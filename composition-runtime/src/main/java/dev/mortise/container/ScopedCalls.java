package dev.mortise.container;

import dev.mortise.ExportFactory;
import dev.mortise.Handle;
import dev.mortise.internal.model.Part;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/**
 * Makes each call a unit of work: opens a scope, builds the part in it, calls it, and closes the
 * scope.
 */
final class ScopedCalls extends Forwarder {
  private final Part part;
  private final ExportFactory<?> targets;

  private ScopedCalls(Part part, ExportFactory<?> targets) {
    this.part = part;
    this.targets = targets;
  }

  static Object proxy(Part part, ExportFactory<?> targets) {
    Class<?>[] contracts =
        part.offers.stream()
            .map(offer -> offer.contract.type.load())
            .distinct()
            .toArray(Class<?>[]::new);
    ClassLoader loader = contracts.length == 1 ? contracts[0].getClassLoader() : part.loader;
    return Proxy.newProxyInstance(loader, contracts, new ScopedCalls(part, targets));
  }

  @Override
  @Nullable Object forward(Object proxy, Method method, @Nullable Object[] arguments)
      throws Throwable {
    try (Handle<?> target = targets.create()) {
      return call(target.get(), part.loader, method, arguments);
    }
  }

  @Override
  String describe() {
    return part.name;
  }
}
