package dev.mortise.bridge.internal;

import dev.mortise.Contract;
import dev.mortise.Lazy;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.Lender;
import dev.mortise.definition.PartDefinition;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Proxies that call a default for as long as no part takes its place. */
public final class Defaults {
  /** The default of the proxy that this thread is calling. */
  private static final ThreadLocal<Object> CALLED = new ThreadLocal<>();

  /** For each contract, a proxy of the part that wins, or else of a stand-in for the default. */
  private final Map<List<Object>, Object> switches = new ConcurrentHashMap<>();

  /** So that a singleton is one object, as it is without the bridge. */
  private final Map<List<Object>, Object> latest = new ConcurrentHashMap<>();

  private record StandIn<T>(Lent.Standing standing, T get) implements Lender<T> {
    @Override
    public boolean givesWayTo(PartDefinition part) {
      return standing.givesWay(part.origin().pluginId().isPresent());
    }
  }

  private record Switching(Object target, Object fallback) implements InvocationHandler {
    @Override
    public @Nullable Object invoke(
        Object proxy, Method method, @Nullable Object @Nullable [] arguments) throws Throwable {
      if (method.getDeclaringClass() == Object.class) {
        return method.getName().equals("equals")
            ? proxy == Objects.requireNonNull(arguments)[0]
            : method.getName().equals("hashCode")
                ? System.identityHashCode(proxy)
                : fallback + ", or a part in its place";
      }
      Object outer = CALLED.get();
      CALLED.set(fallback);
      try {
        return call(target, method, arguments);
      } finally {
        CALLED.set(outer);
      }
    }
  }

  public static boolean canSwitch(Contract<?> contract) {
    return RawTypes.of(contract).isInterface() && !RawTypes.of(contract).isSealed();
  }

  /** Returns whether the best part that exports a contract is a plug-in's. */
  public static boolean isTakenByAPlugin(CompositionContainer container, Contract<?> contract) {
    return container.getExports(contract).stream()
        .filter(export -> !Lent.isFromDi(export))
        .findFirst()
        .flatMap(Lazy::pluginId)
        .isPresent();
  }

  /**
   * Returns the proxy for one injection, whose default keeps the scope that its container gave it.
   */
  public Object proxy(
      CompositionContainer container,
      Contract<?> contract,
      Lent.Standing standing,
      Object fallback) {
    List<Object> key = List.of(contract, standing);
    Object known = latest.get(key);
    if (known != null && ((Switching) Proxy.getInvocationHandler(known)).fallback == fallback) {
      return known;
    }
    if (!switches.containsKey(key)) {
      switches.putIfAbsent(key, newSwitch(container, contract, standing));
    }
    Object proxy =
        proxyOf(contract, new Switching(Objects.requireNonNull(switches.get(key)), fallback));
    latest.put(key, proxy);
    return proxy;
  }

  /**
   * A child container has the stand-in whatever parts may see, and changes in one step with its
   * parent.
   */
  private static <T> T newSwitch(
      CompositionContainer container, Contract<T> contract, Lent.Standing standing) {
    T standIn =
        proxyOf(
            contract,
            (proxy, method, arguments) ->
                call(Objects.requireNonNullElse(CALLED.get(), contract), method, arguments));
    PartDefinition part =
        Registration.of(contract).toBorrowed(new StandIn<>(standing, standIn)).build();
    return CompositionContainer.builder()
        .parent(container)
        .preferredProvider(wanted -> List.of(part))
        .deferEagerParts()
        .build()
        .live(contract)
        .proxy();
  }

  @SuppressWarnings("unchecked") // it implements the contract's interface
  private static <T> T proxyOf(Contract<T> contract, InvocationHandler handler) {
    Class<?> type = RawTypes.of(contract);
    return (T) Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
  }

  private static @Nullable Object call(
      Object target, Method method, @Nullable Object @Nullable [] arguments) throws Throwable {
    try {
      method.trySetAccessible();
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }
}
