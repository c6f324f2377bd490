package dev.mortise.internal.invoke;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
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

  /** Returns null if no class that Mortise may define can implement the contracts. */
  static @Nullable Object newProxy(
      Forwarder forwarder, @Nullable ClassLoader loader, Class<?>[] contracts) {
    Forwarder.Style style = forwarder.style();
    var known = contracts.length == 1 ? BY_STYLE.get(contracts[0]) : null;
    WeakReference<Class<?>> earlier = known == null ? null : known.get(style.name());
    try {
      Class<?> type = earlier == null ? null : earlier.get();
      if (type == null) {
        // A race defines a second class, which does no harm.
        type = define(loader, contracts, style);
        if (known != null && type != null) {
          known.put(style.name(), new WeakReference<>(type));
        }
      }
      return type == null ? null : type.getConstructor(Forwarder.class).newInstance(forwarder);
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("No proxy can be made for " + contracts[0].getName(), e);
    }
  }

  private static @Nullable Class<?> define(
      @Nullable ClassLoader loader, Class<?>[] contracts, Forwarder.Style style)
      throws IOException, ReflectiveOperationException {
    List<Method> methods = methodsOf(contracts, style);
    List<Class<?>> used = new ArrayList<>(List.of(contracts));
    for (Method method : methods) {
      used.add(method.getReturnType());
    }
    // Another copy of Mortise may define its classes beside the same contract.
    String suffix =
        "$Proxy" + SERIAL.incrementAndGet() + "_" + Integer.toHexString(BY_STYLE.hashCode());
    Class<?> type;
    if (contracts.length == 1
        && isOpenToProxies(contracts[0])
        && areAccessible(used, contracts[0])) {
      Module module = contracts[0].getModule();
      Forwarder.class
          .getModule()
          .addExports(Forwarder.class.getPackageName(), module)
          .addReads(module);
      type =
          MethodHandles.privateLookupIn(contracts[0], MethodHandles.lookup())
              .defineClass(
                  ProxyWriter.write(contracts[0].getName() + suffix, contracts, methods, style));
    } else if (areAccessible(used, null)) {
      String name = GeneratedProxy.class.getName() + suffix;
      type = new OwnLoader(loader).define(name, ProxyWriter.write(name, contracts, methods, style));
    } else {
      return null;
    }
    type.getField(ProxyWriter.METHODS).set(null, methods.toArray(new Method[0]));
    return type;
  }

  /** Of two methods with one signature the first counts, and those of Object are not forwarded. */
  private static List<Method> methodsOf(Class<?>[] contracts, Forwarder.Style style) {
    Map<String, Method> methods = new LinkedHashMap<>();
    for (Class<?> contract : contracts) {
      for (Method method : contract.getMethods()) {
        if (!Modifier.isStatic(method.getModifiers())
            && !(style == Forwarder.Style.FUNCTION && method.isDefault())) {
          methods.putIfAbsent(
              method.getName()
                  + ClassBytes.descriptor(method.getReturnType(), method.getParameterTypes()),
              method);
        }
      }
    }
    methods
        .keySet()
        .removeAll(
            List.of("equals(Ljava/lang/Object;)Z", "hashCode()I", "toString()Ljava/lang/String;"));
    return new ArrayList<>(methods.values());
  }

  /** Returns whether a class can be defined in a contract's package, and can use Mortise there. */
  private static boolean isOpenToProxies(Class<?> contract) {
    Module own = Forwarder.class.getModule();
    try {
      return contract.getModule().isOpen(contract.getPackageName(), own)
          && contract.getModule().canRead(own)
          && Class.forName(Forwarder.class.getName(), false, contract.getClassLoader())
              == Forwarder.class;
    } catch (ClassNotFoundException hidden) {
      return false;
    }
  }

  /** Returns whether a class can name some types: one beside another class, or else a stranger. */
  private static boolean areAccessible(List<Class<?>> types, @Nullable Class<?> neighbour) {
    for (Class<?> each : types) {
      Class<?> type = each;
      while (type.isArray()) {
        type = type.getComponentType();
      }
      boolean open = (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
      boolean accessible =
          neighbour == null
              ? open && type.getModule().isExported(type.getPackageName())
              : open
                  ? neighbour.getModule().canRead(type.getModule())
                      && type.getModule().isExported(type.getPackageName(), neighbour.getModule())
                  : type.getClassLoader() == neighbour.getClassLoader()
                      && type.getPackageName().equals(neighbour.getPackageName());
      if (!accessible) {
        return false;
      }
    }
    return true;
  }

  /** Sees the contracts, and those of Mortise's classes that a proxy names. */
  private static final class OwnLoader extends ClassLoader {
    OwnLoader(@Nullable ClassLoader ofContracts) {
      super(ofContracts);
      Forwarder.class.getModule().addExports(Forwarder.class.getPackageName(), getUnnamedModule());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      for (Class<?> own : List.of(GeneratedProxy.class, Forwarder.class, Destination.class)) {
        if (own.getName().equals(name)) {
          return own;
        }
      }
      return super.loadClass(name, resolve);
    }

    Class<?> define(String name, byte[] bytes) {
      return defineClass(name, bytes, 0, bytes.length);
    }
  }
}
