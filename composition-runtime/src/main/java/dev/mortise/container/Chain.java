package dev.mortise.container;

import dev.mortise.Metadata;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.model.CallRule;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The interceptors of each method of one export, and its decorators, the outermost first. */
final class Chain {
  private static final Cell[] NONE = {};

  /** Numerically by order, which an offer carries as its priority; then by plug-in id and name. */
  private static final Comparator<Match> ORDER =
      Comparator.<Match>comparingInt(match -> match.offer.priority)
          .thenComparing(match -> match.binding.part, Binding::compare);

  final List<Cell> decorators = new ArrayList<>();
  final Metadata metadata;
  final @Nullable ClassLoader loader;

  /** The wrappers that select this export, but cannot wrap it as its contract is a class. */
  final Set<Part> unable = new LinkedHashSet<>();

  private final Map<Method, Cell[]> interceptors = new HashMap<>();

  /** Comparing methods is slow, so the latest lookup is remembered. A race only repeats one. */
  private @Nullable Lookup latest;

  private static final class Lookup {
    final Method method;
    final Cell[] interceptors;

    Lookup(Method method, Cell[] interceptors) {
      this.method = method;
      this.interceptors = interceptors;
    }
  }

  Chain(List<Match> wrappers, Binding target, int offer, Class<?> objectClass) {
    // A part with a scope per call is a proxy; the annotations are on the class behind it.
    Class<?> implementation =
        target.part.kind == Part.Kind.PER_CALL ? target.part.type.load() : objectClass;
    PartExport export = target.part.offers.get(offer);
    metadata = export.metadata;
    loader = target.part.loader;
    wrappers.sort(ORDER);
    for (Match wrapper : wrappers) {
      if (!selects(wrapper.offer, export) || dependsOn(wrapper.binding, target.part)) {
        continue;
      }
      Class<?> contract = export.contract.type.load();
      if (wrapper.offer.role == PartExport.Role.DECORATOR) {
        addDecorator(wrapper.binding, contract);
      } else {
        addInterceptor(wrapper, contract, implementation);
      }
    }
  }

  private void addDecorator(Binding decorator, Class<?> contract) {
    if (Forwarder.canProxy(contract)) {
      decorators.add(Cell.of(decorator));
    } else {
      unable.add(decorator.part);
    }
  }

  private void addInterceptor(Match interceptor, Class<?> contract, Class<?> implementation) {
    CallRule rule = CallRule.of(interceptor.offer);
    List<Method> methods = methods(rule, contract, implementation);
    if (Forwarder.canProxy(contract)) {
      methods.forEach(method -> add(method, Cell.of(interceptor.binding)));
    } else if (!rule.contract().isEmpty()
        || (!methods.isEmpty() && isDeliberate(interceptor.offer))) {
      unable.add(interceptor.binding.part);
    }
  }

  static boolean selects(PartExport wrapper, PartExport export) {
    return export.role == PartExport.Role.EXPORT
        && (wrapper.role == PartExport.Role.DECORATOR
            ? wrapper.contract.accepts(export.contract)
            : CallRule.of(wrapper).selects(export));
  }

  /** A rule for every call on everything is not meant for classes in particular. */
  static boolean isDeliberate(PartExport wrapper) {
    CallRule rule = CallRule.of(wrapper);
    return wrapper.role == PartExport.Role.DECORATOR
        || !rule.contract().isEmpty()
        || !rule.annotation().isEmpty()
        || !rule.conditions().isEmpty()
        || !rule.method().equals("*");
  }

  /** Returns the interceptors and decorators that are in use around a part. */
  static List<Cell> wrappersOf(Cell cell) {
    List<Cell> wrappers = new ArrayList<>(0);
    @Nullable Chain[] chains = cell.chains;
    for (int i = 0; chains != null && i < chains.length; i++) {
      Chain chain = chains[i];
      if (chain != null) {
        wrappers.addAll(chain.decorators);
        chain.interceptors.values().forEach(cells -> Collections.addAll(wrappers, cells));
      }
    }
    return wrappers;
  }

  boolean isEmpty() {
    return interceptors.isEmpty() && decorators.isEmpty();
  }

  @SuppressWarnings("ReferenceEquality") // a proxy passes the same Method object each time
  Cell[] interceptorsOf(Method method) {
    Lookup known = latest;
    if (known == null || known.method != method) {
      known = new Lookup(method, interceptors.getOrDefault(method, NONE));
      latest = known;
    }
    return known.interceptors;
  }

  private void add(Method method, Cell interceptor) {
    List<Cell> cells = new ArrayList<>(List.of(interceptors.getOrDefault(method, NONE)));
    if (!cells.contains(interceptor)) {
      cells.add(interceptor);
      interceptors.put(method, cells.toArray(NONE));
    }
  }

  /** A wrapper is kept off itself and what it imports, or its own calls would come back to it. */
  private static boolean dependsOn(Binding wrapper, Part target) {
    Set<Part> seen = new HashSet<>(Set.of(wrapper.part));
    for (Deque<Binding> open = new ArrayDeque<>(List.of(wrapper)); !open.isEmpty(); ) {
      Binding next = open.remove();
      for (int i = 0; i < next.part.needs.size(); i++) {
        for (Match wire : next.wires(i)) {
          if (seen.add(wire.binding.part)) {
            open.add(wire.binding);
          }
        }
      }
    }
    return seen.contains(target);
  }

  private static List<Method> methods(CallRule rule, Class<?> contract, Class<?> implementation) {
    boolean onType =
        rule.annotation().isEmpty() || carries(contract, rule) || carries(implementation, rule);
    List<Method> methods = new ArrayList<>();
    for (Method method : contract.getMethods()) {
      if (!Modifier.isStatic(method.getModifiers())
          && method.getDeclaringClass() != Object.class
          && rule.selectsMethod(method.getName())
          && (onType
              || carries(method, rule)
              || implementationCarries(implementation, method, rule))) {
        methods.add(method);
      }
    }
    return methods;
  }

  /**
   * The compiler copies annotations to bridge methods, so a generic implementation is found too.
   */
  private static boolean implementationCarries(
      Class<?> implementation, Method method, CallRule rule) {
    try {
      return carries(implementation.getMethod(method.getName(), method.getParameterTypes()), rule);
    } catch (NoSuchMethodException | LinkageError unreadable) {
      return false;
    }
  }

  private static boolean carries(AnnotatedElement element, CallRule rule) {
    return Arrays.stream(element.getAnnotations())
        .anyMatch(annotation -> annotation.annotationType().getName().equals(rule.annotation()));
  }
}
