package dev.mortise.internal.graph;

import dev.mortise.Metadata;
import dev.mortise.internal.model.CallRule;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The interceptors of each method of one export, and its decorators. */
public final class Chain {
  /** What this was worked out from. */
  public final Wrappers source;

  public final Metadata metadata;
  public final @Nullable ClassLoader loader;

  /** All that take some call. */
  public final Set<Wrapper> members = new LinkedHashSet<>();

  /** The guards that cannot wrap the export, which must therefore not be handed out. */
  public final List<Wrapper> forbidding = new ArrayList<>(0);

  /** What a user should know: wrappers that cannot do, for this export, just what they say. */
  public final Set<String> warnings = new LinkedHashSet<>();

  private final Wrapper[] decorators;
  private final Map<Method, Wrapper[]> byMethod = new HashMap<>();

  /** Comparing methods is slow, so the latest lookup is remembered. A race only repeats one. */
  private @Nullable Lookup latest;

  private static final class Lookup {
    final Method method;
    final Wrapper[] wrappers;

    Lookup(Method method, Wrapper[] wrappers) {
      this.method = method;
      this.wrappers = wrappers;
    }
  }

  Chain(Wrappers source, Part target, int index, Class<?> objectClass) {
    PartExport export = target.offers.get(index);
    this.source = source;
    metadata = export.metadata;
    loader = target.loader;
    // A part with a scope per call is a proxy; the annotations are on the class behind it.
    Class<?> implementation = target.kind == Part.Kind.PER_CALL ? target.type.load() : objectClass;
    List<Wrapper> decorating = new ArrayList<>();
    Map<Method, List<Wrapper>> intercepting = new HashMap<>();
    for (Wrapper wrapper : source.all) {
      if (!wrapper.selects(export)) {
        continue;
      }
      Class<?> contract = export.contract.type.load();
      if (!canWrap(contract)) {
        cannotWrap(wrapper, export, implementation);
      } else if (wrapper.isDecorator()) {
        decorating.add(wrapper);
        members.add(wrapper);
      } else {
        for (Method method : methods(wrapper, contract, implementation)) {
          add(intercepting.computeIfAbsent(method, unused -> new ArrayList<>()), wrapper);
        }
      }
    }
    decorators = decorating.toArray(Wrapper[]::new);
    intercepting.forEach(
        (method, wrappers) -> {
          wrappers.addAll(decorating);
          byMethod.put(method, wrappers.toArray(Wrapper[]::new));
        });
  }

  public static boolean canWrap(Class<?> contract) {
    return contract.isInterface() && !contract.isSealed();
  }

  private List<Method> methods(Wrapper wrapper, Class<?> contract, Class<?> implementation) {
    SelectedMethods selected = new SelectedMethods(wrapper, contract, implementation);
    if (selected.doubt != null) {
      warnings.add(
          wrapper
              + " selects by an annotation, but "
              + selected.doubt
              + (wrapper.isGuard
                  ? ". So it takes every method that might have it."
                  : ". So it may miss a method that has it."));
    }
    return selected.methods;
  }

  /** An interceptor runs once for a call, by the strictest of its rules that select it. */
  private void add(List<Wrapper> interceptors, Wrapper rule) {
    members.add(rule);
    for (int i = 0; i < interceptors.size(); i++) {
      Wrapper other = interceptors.get(i);
      if (other.binding == rule.binding) {
        boolean stricter = !other.isRequired() && (rule.isRequired() || rule.isSelective());
        interceptors.set(i, stricter ? rule : other);
        return;
      }
    }
    interceptors.add(rule);
  }

  private void cannotWrap(Wrapper wrapper, PartExport export, Class<?> implementation) {
    CallRule rule = wrapper.rule;
    if (!wrapper.isSelective()
        || (rule != null
            && rule.contract().isEmpty()
            && methods(wrapper, export.contract.type.load(), implementation).isEmpty())) {
      return;
    }
    warnings.add(whyUnwrappable(wrapper, export));
    // A pattern such as "get*" also meets classes that it was never meant for, String among them.
    if (rule != null
        && wrapper.isGuard
        && (rule.required() || !rule.contract().isEmpty() || !rule.annotation().isEmpty())) {
      forbidding.add(wrapper);
    }
  }

  public static String whyUnwrappable(Wrapper wrapper, PartExport export) {
    return wrapper
        + " selects its export "
        + export.contract.simpleName()
        + ", but only an interface that is not sealed can be wrapped. Export one instead.";
  }

  /** Returns whether an interceptor insists on seeing some call of this export. */
  public boolean isGuarded() {
    return !forbidding.isEmpty()
        || members.stream().anyMatch(wrapper -> wrapper.isGuard && !wrapper.isDecorator());
  }

  /** Returns the interceptors of a method and then the decorators, the outermost first. */
  @SuppressWarnings("ReferenceEquality") // a proxy passes the same Method object each time
  public Wrapper[] around(Method method) {
    Lookup known = latest;
    if (known == null || known.method != method) {
      known = new Lookup(method, byMethod.getOrDefault(method, decorators));
      latest = known;
    }
    return known.wrappers;
  }
}
