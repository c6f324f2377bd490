package dev.mortise.bridge.guice;

import com.google.inject.Binder;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Module;
import com.google.inject.Provider;
import com.google.inject.matcher.Matchers;
import com.google.inject.multibindings.MultibinderBinding;
import com.google.inject.spi.Element;
import com.google.inject.spi.Elements;
import dev.mortise.CompositionException;
import dev.mortise.Contract;
import dev.mortise.bridge.DiBridge;
import dev.mortise.bridge.DiExports;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.ClasspathCatalog;
import dev.mortise.catalog.RegistrationCatalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.container.CompositionContainer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The bridge to Guice, in both directions. The injector's bindings become exports, {@link #expose
 * exposed} contracts can be injected, and the objects that Guice injects have their imports
 * satisfied. Immutable: each method returns a new module.
 *
 * <p>Each injector gets its own {@link CompositionContainer}. Guice closes nothing, so the
 * application takes the container from the injector and closes it, and then its catalogs. If the
 * container cannot be built, creating the injector fails.
 *
 * <pre>
 * Guice.createInjector(MortiseModule.of(plugins).expose(Greeter.class).around(new AppModule()));
 * </pre>
 */
public final class MortiseModule implements Module {
  private final List<Catalog> catalogs;
  private final List<Contract<?>> exposed;
  private final UnaryOperator<DiExports> visible;
  private final Consumer<CompositionContainer.Builder> settings;
  private final @Nullable Injector parent;

  private MortiseModule(
      List<Catalog> catalogs,
      List<Contract<?>> exposed,
      UnaryOperator<DiExports> visible,
      Consumer<CompositionContainer.Builder> settings,
      @Nullable Injector parent) {
    this.catalogs = catalogs;
    this.exposed = exposed;
    this.visible = visible;
    this.settings = settings;
    this.parent = parent;
  }

  /** Returns a module that composes some catalogs and exposes nothing yet. */
  public static MortiseModule of(Catalog... catalogs) {
    return new MortiseModule(List.of(catalogs), List.of(), all -> all, builder -> {}, null);
  }

  /**
   * Makes the exports of some types injectable: unnamed, and with each name, marker qualifier and
   * type argument that the catalogs have when the injector is created. A binding of the
   * application's own wins.
   */
  public MortiseModule expose(Class<?>... types) {
    MortiseModule module = this;
    for (Class<?> type : types) {
      module = module.expose(Contract.of(type));
    }
    return module;
  }

  /** Makes one contract injectable, such as a name that may be exported later. */
  public MortiseModule expose(Contract<?> contract) {
    List<Contract<?>> more = new ArrayList<>(exposed);
    more.add(Objects.requireNonNull(contract, "contract"));
    return new MortiseModule(catalogs, List.copyOf(more), visible, settings, parent);
  }

  /**
   * Limits the bindings that parts see, as in {@code visible(all -> all.limitTo(Clock.class))}.
   * Limits add up.
   */
  public MortiseModule visible(UnaryOperator<DiExports> limit) {
    Objects.requireNonNull(limit, "limit");
    return new MortiseModule(
        catalogs, exposed, all -> limit.apply(visible.apply(all)), settings, parent);
  }

  /** Adds settings or providers to the container, as in {@code container(Builder::strict)}. */
  public MortiseModule container(Consumer<CompositionContainer.Builder> more) {
    return new MortiseModule(catalogs, exposed, visible, settings.andThen(more), parent);
  }

  /**
   * Names the parent of the child injector that this is for. It is needed only if the parent binds
   * an exposed contract too, as a module cannot see that and Guice forbids a second binding.
   */
  public MortiseModule childOf(Injector parent) {
    return new MortiseModule(
        catalogs, exposed, visible, settings, Objects.requireNonNull(parent, "parent"));
  }

  /**
   * Returns one module of the application's modules and this bridge, which reads them through
   * Guice's own API. Give it all of them, overridden ones included, and install it in their place.
   */
  public Module around(Module... application) {
    List<Module> modules = List.of(application);
    return binder -> {
      List<Element> elements =
          new ArrayList<>(Elements.getElements(binder.currentStage(), modules));
      Installation installation = new Installation(binder);
      installation.bindExposed(elements);
      binder.install(Elements.getModule(elements));
      installation.finish();
    };
  }

  /**
   * Installs the bridge beside other modules, whose bindings it reads from a private field of
   * Guice's.
   */
  @Override
  public void configure(Binder binder) {
    Installation installation = new Installation(binder);
    List<?> recorded = ApplicationBindings.recordedBy(binder);
    if (recorded != null) {
      binder.install(new AfterAllModules(() -> installation.bindExposed(recorded)));
    } else if (!exposed.isEmpty()) {
      binder.addError(
          "With this Guice, MortiseModule cannot see the other modules; give them to its around(...).");
    }
    installation.finish();
  }

  /** The bridge of one injector. */
  private final class Installation {
    private final Binder binder;
    private final Provider<Injector> injector;
    private final Supplier<GuiceSession> session;
    private final BindingHolders holders;
    private Set<Key<?>> sets = Set.of();

    Installation(Binder binder) {
      this.binder = binder;
      injector = binder.getProvider(Injector.class);
      holders = new BindingHolders(injector);
      binder
          .bind(GuiceSession.class)
          .toProvider(new BridgedProvider<>(this::open))
          .asEagerSingleton();
      session = binder.getProvider(GuiceSession.class)::get;
      binder
          .bind(CompositionContainer.class)
          .toProvider(new BridgedProvider<>(() -> session.get().bridge().container()));
      binder.bindListener(Matchers.any(), new ImportsListener(session, holders));
      binder.bindListener(Matchers.any(), holders);
    }

    void bindExposed(List<?> application) {
      ExportBindings bindings =
          new ExportBindings(
              binder,
              new ApplicationBindings(application, parent),
              session,
              holders,
              expectsPlugins());
      for (Contract<?> contract : exposed) {
        bindings.expose(contract);
        if (contract.type() instanceof Class<?> type && contract.equals(Contract.of(type))) {
          ExportedForms.of(type, catalogs).forEach(bindings::expose);
        }
      }
      sets = bindings.sets;
    }

    /** With catalogs that never change, a default needs no proxy. */
    private boolean expectsPlugins() {
      return catalogs.stream()
          .anyMatch(
              catalog ->
                  !(catalog instanceof TypeCatalog
                      || catalog instanceof ClasspathCatalog
                      || catalog instanceof RegistrationCatalog));
    }

    void finish() {
      binder
          .bind(GuiceSession.Started.class)
          .toProvider(new BridgedProvider<>(() -> session.get().startEagerParts()))
          .asEagerSingleton();
    }

    private GuiceSession open() {
      for (Key<?> set : sets) {
        if (GuiceBindings.providerOf(injector.get().getBinding(set))
            instanceof MultibinderBinding) {
          throw new CompositionException(
              "An override has put a Multibinder in the place of the bridge's "
                  + set.getTypeLiteral()
                  + ", which would leave the parts out. Override the application's modules, and give the result to MortiseModule.around(...).");
        }
      }
      GuiceAdapter adapter = new GuiceAdapter(injector.get(), holders.lent::add);
      CompositionContainer.Builder builder =
          CompositionContainer.builder().deferEagerParts().holder(holders);
      settings.accept(builder);
      return new GuiceSession(
          adapter, DiBridge.of(visible.apply(DiExports.of(adapter)), catalogs, builder));
    }
  }
}
