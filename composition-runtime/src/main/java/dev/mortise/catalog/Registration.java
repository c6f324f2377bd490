package dev.mortise.catalog;

import dev.mortise.Contract;
import dev.mortise.CreationPolicy;
import dev.mortise.Decorates;
import dev.mortise.Interceptor;
import dev.mortise.ScopePerCall;
import dev.mortise.definition.Lender;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.discovery.Contracts;
import dev.mortise.internal.discovery.HostLoader;
import dev.mortise.internal.discovery.Origins;
import dev.mortise.internal.discovery.PartVariants;
import dev.mortise.internal.discovery.RegisteredClasses;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.Maker;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Describes one part in code, for a {@link RegistrationCatalog}, or for a catalog or provider of
 * your own. Without a {@code to} method, the contract's own class is built.
 *
 * <p>A second {@code to} method or a second lifetime throws {@link IllegalStateException} at once.
 * A class that cannot be wired as described becomes a rejected part. Not thread-safe.
 *
 * <pre>
 * PartDefinition clock = Registration.of(Clock.class).toInstance(Clock.systemUTC()).build();
 * </pre>
 *
 * @param <T> the contract type
 */
@SuppressWarnings("exports") // JSpecify is optional for users
public final class Registration<T> {
  private final List<Contract<?>> contracts = new ArrayList<>();
  private final Map<String, Object> metadata = new LinkedHashMap<>();
  private final List<PartExport> interceptions = new ArrayList<>();
  private final ClassWiring wiring = new ClassWiring();
  private Part.@Nullable Kind kind;
  private @Nullable Class<?> implementation;
  private @Nullable Maker maker;
  private @Nullable Lender<Object> lender;
  private List<Contract<?>> imports = List.of();
  private @Nullable CreationPolicy policy;
  private String scope = "";
  private String scopePerCall = "";
  private int priority;
  private @Nullable Integer decoratorOrder;
  private @Nullable Origin origin;
  private @Nullable Object identity;

  private Registration(Contract<T> contract) {
    contracts.add(Objects.requireNonNull(contract, "contract"));
  }

  /** Starts a part that exports an unnamed contract. */
  public static <T> Registration<T> of(Class<T> contract) {
    return of(Contract.of(contract));
  }

  /** Starts a part that exports a contract, which may be named, qualified or generic. */
  public static <T> Registration<T> of(Contract<T> contract) {
    return new Registration<>(contract);
  }

  /** Exports the part under a name. */
  public Registration<T> named(String name) {
    contracts.set(0, contracts.get(0).named(name));
    return this;
  }

  /** Exports the same part under a further contract. */
  public Registration<T> alsoAs(Contract<?> contract) {
    contracts.add(Objects.requireNonNull(contract, "contract"));
    return this;
  }

  /**
   * Builds a class, with its only constructor, the one marked {@code @Inject}, or the one chosen by
   * {@link #constructor}. Its own imports, lifetime and callbacks apply; its exports do not.
   */
  public Registration<T> to(Class<?> implementation) {
    this.implementation = Objects.requireNonNull(implementation, "implementation");
    return source(Part.Kind.CLASS, null);
  }

  /** Exports an existing object, which the container never closes. */
  public Registration<T> toInstance(T instance) {
    Objects.requireNonNull(instance, "instance");
    return source(Part.Kind.GIVEN, none -> instance).shared();
  }

  /** Calls a supplier in place of a constructor. The container closes what it returns. */
  public Registration<T> toSupplier(Supplier<? extends T> supplier) {
    Objects.requireNonNull(supplier, "supplier");
    return source(Part.Kind.MADE, none -> supplier.get());
  }

  /**
   * Calls a factory with the values of some required imports. The container closes what it returns.
   */
  public Registration<T> toFactory(Function<Imports, ? extends T> factory, Contract<?>... imports) {
    Objects.requireNonNull(factory, "factory");
    List<Contract<?>> declared = List.of(imports);
    this.imports = declared;
    return source(Part.Kind.MADE, values -> factory.apply(new DeclaredImports(declared, values)));
  }

  /**
   * Asks a supplier for every import, and neither keeps nor closes the result. This suits objects
   * whose lifetime another container manages; a {@link Lender} can say more of them.
   */
  @SuppressWarnings("unchecked") // a lender is given back only what it has supplied
  public Registration<T> toBorrowed(Supplier<? extends T> supplier) {
    Objects.requireNonNull(supplier, "supplier");
    source(Part.Kind.BORROWED, none -> supplier.get());
    lender = supplier instanceof Lender<?> own ? (Lender<Object>) own : null;
    return this;
  }

  /**
   * Chooses the class's constructor by its parameter types. Its parameters are imports unless
   * given.
   */
  public Registration<T> constructor(Class<?>... parameterTypes) {
    wiring.constructor(parameterTypes);
    return this;
  }

  /**
   * Gives a constructor parameter, counted from 0, a value; or, if the value is a {@link Contract},
   * has it import that contract. A collection or array that is given the contract of its elements
   * imports them all.
   */
  public Registration<T> argument(int index, Object valueOrContract) {
    wiring.argument(index, Objects.requireNonNull(valueOrContract, "valueOrContract"));
    return this;
  }

  /** Passes a value, or the import of a {@link Contract}, to the setter of a property. */
  public Registration<T> property(String name, Object valueOrContract) {
    wiring.property(name, Objects.requireNonNull(valueOrContract, "valueOrContract"));
    return this;
  }

  /** Gives the part one instance per container. */
  public Registration<T> shared() {
    return lifetime(CreationPolicy.SHARED, "");
  }

  /** Gives each importer a new instance. */
  public Registration<T> nonShared() {
    return lifetime(CreationPolicy.NON_SHARED, "");
  }

  /** Gives the part one instance in the nearest open scope of a name. */
  public Registration<T> scoped(String scope) {
    return lifetime(CreationPolicy.SHARED, scopeName(scope));
  }

  /** Builds the part in a new scope for each call, as {@link ScopePerCall} does. */
  public Registration<T> scopePerCall(String scope) {
    scopePerCall = scopeName(scope);
    return nonShared();
  }

  /** Sets the priority of the exports; the default is 0. */
  public Registration<T> priority(int priority) {
    this.priority = priority;
    return this;
  }

  /** Adds a metadata entry to the exports. Use a list for several values. */
  public Registration<T> metadata(String key, Object value) {
    metadata.put(Objects.requireNonNull(key, "key"), Objects.requireNonNull(value, "value"));
    return this;
  }

  /**
   * Makes the part an interceptor of some calls, in place of an export. A lower order runs first.
   *
   * @throws IllegalStateException if the contract is not {@link Interceptor}
   */
  public Registration<T> intercepts(Calls calls, int order) {
    if (contracts.get(0).type() != Interceptor.class) {
      throw new IllegalStateException(
          "Only Registration.of(Interceptor.class) can intercept, not " + contracts.get(0));
    }
    interceptions.add(calls.rule.toExport(order));
    return this;
  }

  /** Makes the part wrap the other exports of its contract, as {@link Decorates} does. */
  public Registration<T> decorates(int order) {
    decoratorOrder = order;
    return this;
  }

  /** Says where the part comes from, for reports. */
  public Registration<T> origin(Origin origin) {
    this.origin = Objects.requireNonNull(origin, "origin");
    return this;
  }

  /**
   * Gives the part a key, so that a container takes definitions with equal keys for one and the
   * same part. A catalog or provider can then build its definitions afresh each time it is asked.
   */
  public Registration<T> identity(Object key) {
    identity = Objects.requireNonNull(key, "key");
    return this;
  }

  /**
   * Returns a new definition of the part.
   *
   * @throws IllegalStateException if a constructor, argument or property is given, but no class is
   *     built
   */
  public PartDefinition build() {
    RegisteredClasses classes = new RegisteredClasses();
    boolean isClass = kind == null || kind == Part.Kind.CLASS;
    Part.Draft part = isClass ? classPart(classes) : madePart();
    part.identity = identity;
    if (policy != null) {
      part.policy = policy;
      part.scope = scope;
    }
    MetadataMap entries =
        new MetadataMap(
            new LinkedHashMap<>(metadata),
            part.loader != null ? part.loader : HostLoader.current());
    for (Contract<?> contract : contracts) {
      ContractKey key =
          isClass
              ? classes.implemented(part, Contracts.keyOf(contract))
              : Contracts.keyOf(contract);
      if (decoratorOrder != null) {
        PartVariants.decorate(part, key, decoratorOrder);
      } else if (interceptions.isEmpty() || contract.type() != Interceptor.class) {
        part.offers.add(new PartExport(key, priority, entries));
      }
    }
    part.offers.addAll(interceptions);
    if (!scopePerCall.isEmpty()) {
      for (PartExport offer : part.offers) {
        if (!offer.contract.type.load().isInterface()) {
          part.invalid(
              "A scope per call works through a proxy, so "
                  + offer.contract.simpleName()
                  + " must be an interface.");
        }
      }
      PartVariants.scopePerCall(part, scopePerCall);
    }
    return isClass ? classes.finish(part) : part.build();
  }

  private Part.Draft classPart(RegisteredClasses classes) {
    TypeRef type = TypeRef.of(implementation != null ? implementation : contracts.get(0).type());
    return wiring.read(classes, type, origin != null ? origin : Origins.of(type.load()));
  }

  private Part.Draft madePart() {
    if (!wiring.isEmpty()) {
      throw new IllegalStateException(
          contracts.get(0) + " builds no class, so it takes no constructor, argument or property");
    }
    ContractKey contract = Contracts.keyOf(contracts.get(0));
    Part.Draft part =
        Part.Draft.made(
            Objects.requireNonNull(kind),
            new PartExport(contract, 0, MetadataMap.EMPTY),
            origin != null ? origin : Origin.of("a registration"),
            maker);
    part.lender = lender;
    part.offers.clear();
    for (Contract<?> imported : imports) {
      PartImport.Draft need = new PartImport.Draft("its factory", Contracts.keyOf(imported));
      need.prerequisite = true;
      part.needs.add(need.build());
    }
    return part;
  }

  private Registration<T> source(Part.Kind chosen, @Nullable Maker chosenMaker) {
    if (kind != null) {
      throw new IllegalStateException(
          "The registration of " + contracts.get(0) + " already says where its value comes from");
    }
    kind = chosen;
    maker = chosenMaker;
    return this;
  }

  private Registration<T> lifetime(CreationPolicy chosen, String chosenScope) {
    if (policy != null && (policy != chosen || !scope.equals(chosenScope))) {
      throw new IllegalStateException(
          "The registration of " + contracts.get(0) + " already has another lifetime");
    }
    policy = chosen;
    scope = chosenScope;
    return this;
  }

  private static String scopeName(String name) {
    if (name.isBlank()) {
      throw new IllegalArgumentException("A scope needs a name");
    }
    return name;
  }
}
