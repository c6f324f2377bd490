package dev.mortise.internal.invoke;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Defines the classes of proxies. Unlike {@link java.lang.reflect.Proxy} they pass on checked
 * exceptions that a method does not declare, as Kotlin's do not.
 */
final class ProxyClasses extends ClassValue<Map<String, WeakReference<Class<?>>>> {
  /** Its values are weak, and of the JDK's classes, so that a contract keeps nothing loaded. */
  private static final ProxyClasses BY_STYLE = new ProxyClasses();

  private static final AtomicInteger SERIAL = new AtomicInteger();

  private ProxyClasses() {}

  @Override
  protected Map<String, WeakReference<Class<?>>> computeValue(Class<?> contract) {
    return new ConcurrentHashMap<>(2);
  }

  /** Returns null if no class that Mortise may define can implement the contract. */
  static @Nullable Object newProxy(Forwarder forwarder, Class<?> contract) {
    Forwarder.Style style = forwarder.style();
    Map<String, WeakReference<Class<?>>> known = BY_STYLE.get(contract);
    WeakReference<Class<?>> earlier = known.get(style.name());
    try {
      Class<?> type = earlier == null ? null : earlier.get();
      if (type == null) {
        // A race defines a second class, which does no harm.
        type = define(contract, style);
        known.put(style.name(), new WeakReference<>(type));
      }
      return type == Proxy.class
          ? null
          : type.getConstructor(Forwarder.class).newInstance(forwarder);
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("No proxy can be made for " + contract.getName(), e);
    }
  }

  /**
   * Returns the class, or else {@link Proxy}. It gets no loader of its own, and no place in a
   * closed module, as Spring's AOP could not extend it there.
   */
  private static Class<?> define(Class<?> contract, Forwarder.Style style)
      throws IOException, ReflectiveOperationException {
    List<Method> methods = methodsOf(contract, style);
    for (Class<?> neighbour : List.of(contract, GeneratedProxy.class)) {
      if (canDefineBeside(neighbour, contract, methods)) {
        // Another copy of Mortise may define its classes beside the same contract.
        String name =
            neighbour.getName()
                + "$Proxy"
                + SERIAL.incrementAndGet()
                + "_"
                + Integer.toHexString(BY_STYLE.hashCode());
        Forwarder.class
            .getModule()
            .addExports(Forwarder.class.getPackageName(), neighbour.getModule())
            .addReads(neighbour.getModule());
        Class<?> type =
            MethodHandles.privateLookupIn(neighbour, MethodHandles.lookup())
                .defineClass(ProxyWriter.write(name, contract, methods, style));
        type.getField(ProxyWriter.METHODS).set(null, methods.toArray(new Method[0]));
        return type;
      }
    }
    return Proxy.class;
  }

  /** Of two methods with one signature the first counts, and those of Object are not forwarded. */
  private static List<Method> methodsOf(Class<?> contract, Forwarder.Style style) {
    Map<String, Method> methods = new LinkedHashMap<>();
    for (Method method : contract.getMethods()) {
      if (!Modifier.isStatic(method.getModifiers())
          && !(style == Forwarder.Style.FUNCTION && method.isDefault())) {
        methods.putIfAbsent(
            method.getName()
                + ClassBytes.descriptor(method.getReturnType(), method.getParameterTypes()),
            method);
      }
    }
    methods
        .keySet()
        .removeAll(
            List.of("equals(Ljava/lang/Object;)Z", "hashCode()I", "toString()Ljava/lang/String;"));
    return new ArrayList<>(methods.values());
  }

  private static boolean canDefineBeside(
      Class<?> neighbour, Class<?> contract, List<Method> methods) {
    Module module = neighbour.getModule();
    boolean possible =
        module.isOpen(neighbour.getPackageName())
            && module.canRead(Forwarder.class.getModule())
            && sees(neighbour, Forwarder.class)
            && sees(neighbour, contract)
            && isAccessible(contract, neighbour);
    for (Method method : methods) {
      possible = possible && isAccessible(method.getReturnType(), neighbour);
    }
    return possible;
  }

  private static boolean sees(Class<?> user, Class<?> type) {
    try {
      return Class.forName(type.getName(), false, user.getClassLoader()) == type;
    } catch (ClassNotFoundException hidden) {
      return false;
    }
  }

  private static boolean isAccessible(Class<?> type, Class<?> user) {
    if (type.isArray()) {
      return isAccessible(type.getComponentType(), user);
    }
    return (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
        ? user.getModule().canRead(type.getModule())
            && type.getModule().isExported(type.getPackageName(), user.getModule())
        : type.getClassLoader() == user.getClassLoader()
            && type.getPackageName().equals(user.getPackageName());
  }
}
