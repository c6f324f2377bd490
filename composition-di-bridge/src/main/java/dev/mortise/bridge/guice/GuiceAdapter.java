package dev.mortise.bridge.guice;

import com.google.inject.Binding;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.ProvisionException;
import com.google.inject.Scopes;
import com.google.inject.TypeLiteral;
import com.google.inject.multibindings.MapBinderBinding;
import com.google.inject.multibindings.MultibinderBinding;
import com.google.inject.multibindings.OptionalBinderBinding;
import com.google.inject.name.Names;
import com.google.inject.spi.InstanceBinding;
import com.google.inject.spi.LinkedKeyBinding;
import com.google.inject.util.Types;
import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.bridge.DiAdapter;
import dev.mortise.bridge.DiRegistration;
import dev.mortise.bridge.internal.Lent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Lists and resolves the bindings of an injector. They never change, so they are read once. */
final class GuiceAdapter implements DiAdapter {
  /** A binding of its own wins a single import over the elements of a multibinding. */
  private static final int PLAIN = 1;

  private static final int ELEMENT = 0;
  private static final Set<String> BUILT_IN =
      Set.of("com.google.inject.Injector", "com.google.inject.Stage", "java.util.logging.Logger");

  /** A binding, with the key that it is exported under. */
  private record Entry(
      Key<?> exported, Binding<?> binding, Injector owner, int priority, Lent.Standing standing) {
    Entry(Key<?> exported, Binding<?> binding, Injector owner, int priority) {
      this(exported, binding, owner, priority, Lent.Standing.WINS);
    }
  }

  private record OwnedKey(Injector owner, Key<?> key, Lent.Standing standing, String shortScope)
      implements Lent {}

  private final Injector injector;
  private final Map<Class<?>, List<Entry>> byClass = new HashMap<>();

  /** The elements of each multibinder, by the key of one. */
  private final Map<Key<?>, List<Binding<?>>> sets = new HashMap<>();

  /** Is told the key of each singleton that a part imports. */
  private final Consumer<Key<?>> lent;

  GuiceAdapter(Injector injector, Consumer<Key<?>> lent) {
    this.lent = lent;
    this.injector = injector;
    Set<Object> multibinders = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Entry> elements = new ArrayList<>();
    for (Injector each = injector; each != null; each = each.getParent()) {
      for (Binding<?> binding : each.getBindings().values()) {
        Object provider = GuiceBindings.providerOf(binding);
        if (!(provider instanceof BridgedProvider) && !isBuiltIn(binding.getKey())) {
          add(entryOf(binding, each));
        }
        if (multibinders.add(provider)) {
          addElements(provider, each, elements);
        }
      }
    }
    elements.forEach(this::add);
  }

  /**
   * An {@code OptionalBinder} that has only its default, or else the bridge, stands for that
   * default.
   */
  private static Entry entryOf(Binding<?> binding, Injector owner) {
    Binding<?> optional =
        owner
            .getBindings()
            .get(
                binding
                    .getKey()
                    .ofType(
                        Types.newParameterizedType(
                            Optional.class, binding.getKey().getTypeLiteral().getType())));
    if (optional != null
        && GuiceBindings.providerOf(optional) instanceof OptionalBinderBinding<?> binder) {
      Binding<?> actual = binder.getActualBinding();
      if (actual != null && !(GuiceBindings.providerOf(actual) instanceof BridgedProvider)) {
        return new Entry(binding.getKey(), actual, owner, PLAIN);
      }
      if (binder.getDefaultBinding() != null) {
        return new Entry(
            binding.getKey(),
            binder.getDefaultBinding(),
            owner,
            PLAIN,
            Lent.Standing.GIVES_WAY_TO_PLUGINS);
      }
    }
    return new Entry(binding.getKey(), binding, owner, PLAIN);
  }

  private static boolean isBuiltIn(Key<?> key) {
    return key.getAnnotationType() == null
        && BUILT_IN.contains(key.getTypeLiteral().getRawType().getName());
  }

  private void addElements(Object provider, Injector owner, List<Entry> elements) {
    if (provider instanceof MultibinderBinding<?> set) {
      Key<?> exported = set.getSetKey().ofType(set.getElementTypeLiteral());
      sets.putIfAbsent(exported, set.getElements());
      set.getElements()
          .forEach(element -> elements.add(new Entry(exported, element, owner, ELEMENT)));
    } else if (provider instanceof MapBinderBinding<?> map) {
      for (Map.Entry<?, Binding<?>> entry : map.getEntries()) {
        if (entry.getKey() instanceof String name && !name.isEmpty()) {
          Key<?> exported = Key.get(map.getValueTypeLiteral(), Names.named(name));
          elements.add(new Entry(exported, entry.getValue(), owner, ELEMENT));
        }
      }
    }
  }

  /** Two ways to one object, such as a binding and an element of one class, are one export. */
  private void add(Entry entry) {
    List<Entry> entries =
        byClass.computeIfAbsent(
            entry.exported.getTypeLiteral().getRawType(), type -> new ArrayList<>());
    if (entry.priority == PLAIN
        || entries.stream()
            .noneMatch(
                known ->
                    known.exported.equals(entry.exported)
                        && targetOf(known.binding) == targetOf(entry.binding))) {
      entries.add(entry);
    }
  }

  private Object targetOf(Binding<?> binding) {
    if (binding instanceof LinkedKeyBinding<?> link) {
      Binding<?> target = injector.getExistingBinding(link.getLinkedKey());
      return target == null ? binding : targetOf(target);
    }
    return binding instanceof InstanceBinding<?> given ? given.getInstance() : binding;
  }

  @Override
  public List<DiRegistration> registrations(Contract<?> wanted) {
    List<DiRegistration> registrations = new ArrayList<>();
    for (Entry entry :
        byClass.getOrDefault(TypeLiteral.get(wanted.type()).getRawType(), List.of())) {
      if (GuiceKeys.mayBeNamed(entry.exported, wanted.name())) {
        registrations.add(
            new DiRegistration(
                new OwnedKey(
                    entry.owner,
                    entry.binding.getKey(),
                    entry.standing,
                    GuiceBindings.shortScopeOf(entry.binding, injector)),
                GuiceKeys.contractOf(entry.exported),
                entry.priority,
                "Guice binding at " + entry.binding.getSource()));
      }
    }
    return registrations;
  }

  /**
   * Returns what Guice adds to a collection of a key: the elements of its multibinder. Without one
   * it is the key's own binding, unless that is made of such a collection.
   */
  List<Object> objectsOf(Key<?> key) {
    List<Binding<?>> bindings = sets.get(key);
    if (bindings == null) {
      bindings = new ArrayList<>();
      for (Entry entry : byClass.getOrDefault(key.getTypeLiteral().getRawType(), List.of())) {
        if (entry.exported.equals(key)
            && !GuiceBindings.needs(
                entry.binding, needed -> isCollectionOf(key, needed), injector)) {
          bindings.add(entry.binding);
        }
      }
    }
    List<Object> objects = new ArrayList<>();
    bindings.forEach(binding -> objects.add(binding.getProvider().get()));
    return objects;
  }

  private static boolean isCollectionOf(Key<?> element, Key<?> key) {
    Type type = element.getTypeLiteral().getType();
    return Stream.<Class<?>>of(Set.class, List.class, Collection.class)
        .flatMap(
            kind ->
                Stream.of(type, Types.subtypeOf(type))
                    .map(each -> element.ofType(Types.newParameterizedType(kind, each))))
        .anyMatch(key::equals);
  }

  @Override
  public Object resolve(DiRegistration registration) {
    Object value;
    Key<?> key = ((OwnedKey) registration.key()).key;
    try {
      value = injector.getInstance(key);
    } catch (ProvisionException e) {
      throw new CompositionException(GuiceErrors.summarize(e), e);
    }
    if (Scopes.isCircularProxy(value)) {
      // A part that called it would fail far from the cause.
      throw new CompositionException(
          "A cycle runs through both containers: Guice is still constructing "
              + registration.contract()
              + ". Break it with a Provider or a Lazy.");
    }
    if (Scopes.isSingleton(injector.getBinding(key))) {
      lent.accept(key);
    }
    return value;
  }
}
