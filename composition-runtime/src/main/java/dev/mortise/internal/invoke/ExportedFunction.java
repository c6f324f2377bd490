package dev.mortise.internal.invoke;

import dev.mortise.internal.model.DefaultMethods;
import dev.mortise.internal.model.Part;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** A method as an instance of a functional interface. */
final class ExportedFunction extends Forwarder {
  private final Part part;
  private final LinkedMember function;
  private final @Nullable Object target;

  private ExportedFunction(Part part, LinkedMember function, @Nullable Object target) {
    this.part = part;
    this.function = function;
    this.target = target;
  }

  static Object proxy(Part part, LinkedMember function, @Nullable Object target) {
    return new ExportedFunction(part, function, target).proxyOf(part.type.load());
  }

  @Override
  protected @Nullable Object forward(Object proxy, Method method, @Nullable Object[] arguments)
      throws Throwable {
    if (method.isDefault()) {
      return DefaultMethods.invoke(proxy, method, arguments);
    }
    ClassLoader before = ContextLoader.enter(part.loader);
    try {
      return function.invoke(target, arguments);
    } catch (UnsatisfiedLinkError e) {
      throw NativeAdvice.addedTo(e);
    } finally {
      ContextLoader.exit(before);
    }
  }

  @Override
  protected Style style() {
    return Style.FUNCTION;
  }

  @Override
  protected String describe() {
    return part.name;
  }
}
