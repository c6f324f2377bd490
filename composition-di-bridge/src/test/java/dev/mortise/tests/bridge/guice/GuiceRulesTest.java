package dev.mortise.tests.bridge.guice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.Binder;
import com.google.inject.CreationException;
import com.google.inject.Guice;
import com.google.inject.ImplementedBy;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Module;
import com.google.inject.PrivateBinder;
import com.google.inject.PrivateModule;
import com.google.inject.Provider;
import com.google.inject.Scope;
import com.google.inject.TypeLiteral;
import com.google.inject.multibindings.Multibinder;
import com.google.inject.multibindings.OptionalBinder;
import com.google.inject.name.Names;
import com.google.inject.util.Modules;
import dev.mortise.Contract;
import dev.mortise.bridge.guice.MortiseModule;
import dev.mortise.container.CompositionContainer;
import dev.mortise.testkit.PluginJar;
import dev.mortise.tests.bridge.Fixtures.BeanGreeter;
import dev.mortise.tests.bridge.Fixtures.Greeter;
import dev.mortise.tests.bridge.Fixtures.Host;
import dev.mortise.tests.bridge.Fixtures.NorthStore;
import dev.mortise.tests.bridge.Fixtures.OtherBeanGreeter;
import dev.mortise.tests.bridge.Fixtures.Store;
import dev.mortise.tests.bridge.Jars;
import dev.mortise.tests.bridge.PluginFolder;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Guice's own bindings stay as they were, in both forms of the module. */
public class GuiceRulesTest {
  enum Form {
    AROUND,
    BESIDE
  }

  @ImplementedBy(PlainFarewell.class)
  public interface Farewell {
    String say();
  }

  static class PlainFarewell implements Farewell {
    @Override
    public String say() {
      return "default";
    }
  }

  static class Composite implements Greeter {
    @Inject Set<Greeter> all;

    @Override
    public String greet() {
      return all.stream().map(Greeter::greet).toList().toString();
    }
  }

  private static final Key<Set<Greeter>> GREETERS = Key.get(new TypeLiteral<Set<Greeter>>() {});
  private static final Module WITH_ELEMENT = element(BeanGreeter.class);

  private PluginFolder plugins;
  private Injector injector;

  @BeforeEach
  void open(@TempDir Path folder) {
    plugins = new PluginFolder(folder);
  }

  @AfterEach
  void close() {
    if (injector != null) {
      injector.getInstance(CompositionContainer.class).close();
    }
    plugins.close();
  }

  private static Module element(Class<? extends Greeter> type) {
    return binder -> Multibinder.newSetBinder(binder, Greeter.class).addBinding().to(type);
  }

  private MortiseModule bridge() {
    return MortiseModule.of(plugins.catalog).expose(Greeter.class, Farewell.class);
  }

  private CompositionContainer start(Form form, Module... modules) {
    injector =
        Guice.createInjector(
            form == Form.AROUND
                ? bridge().around(modules)
                : Modules.combine(bridge(), Modules.combine(modules)));
    return injector.getInstance(CompositionContainer.class);
  }

  @ParameterizedTest
  @EnumSource
  void aCompositeIsNotInItsOwnSet(Form form) {
    plugins.put("greeter.jar", Jars.FIRST);
    start(form, WITH_ELEMENT, binder -> binder.bind(Greeter.class).to(Composite.class));

    assertThat(injector.getInstance(Greeter.class).greet()).isEqualTo("[bean, v1]");
  }

  @ParameterizedTest
  @EnumSource
  void implementedByGivesWayAndReturns(Form form) throws IOException {
    start(form);
    Farewell farewell = injector.getInstance(Farewell.class);
    assertThat(farewell.say()).isEqualTo("default");

    plugins.put(
        "bye.jar",
        PluginJar.ofSource(
            """
        @dev.mortise.Export(%1$s.class)
        public class Bye implements %1$s { public String say() { return "bye"; } }
        """
                .formatted(Farewell.class.getCanonicalName())));
    assertThat(farewell.say()).isEqualTo("bye");

    plugins.remove("bye.jar");
    assertThat(farewell.say()).isEqualTo("default");
  }

  private static Module withDefault() {
    return binder ->
        OptionalBinder.newOptionalBinder(binder, Greeter.class).setDefault().to(BeanGreeter.class);
  }

  @ParameterizedTest
  @EnumSource
  void anOptionalBindersDefaultGivesWayAndReturns(Form form) throws Exception {
    CompositionContainer container = start(form, withDefault());
    Greeter greeter = injector.getInstance(Host.class).greeter;
    assertThat(greeter.greet()).isEqualTo("bean");

    plugins.put("greeter.jar", Jars.FIRST);
    assertThat(List.of(greeter.greet(), container.get(Greeter.class).greet())).containsOnly("v1");

    plugins.remove("greeter.jar");
    assertThat(greeter.greet()).isEqualTo("bean");
    assertThat(plugins.catalog.awaitUnloading(Duration.ofSeconds(30))).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void anOptionalBindersOwnBindingWins(Form form) {
    plugins.put("greeter.jar", Jars.FIRST);
    start(
        form,
        withDefault(),
        binder ->
            OptionalBinder.newOptionalBinder(binder, Greeter.class)
                .setBinding()
                .to(OtherBeanGreeter.class));

    assertThat(injector.getInstance(Greeter.class).greet()).isEqualTo("other bean");
  }

  @Test
  void anOverrideInsideTheBridgeAddsItsElement() {
    plugins.put("greeter.jar", Jars.FIRST);
    start(Form.AROUND, Modules.override(WITH_ELEMENT).with(element(OtherBeanGreeter.class)));

    assertThat(injector.getInstance(GREETERS))
        .map(Greeter::greet)
        .containsExactly("other bean", "bean", "v1");
  }

  @Test
  void anOverrideThatWouldLoseThePlugInsIsRefused() {
    Module overridden =
        Modules.override(WITH_ELEMENT, bridge()).with(element(OtherBeanGreeter.class));

    assertThatThrownBy(() -> Guice.createInjector(overridden))
        .isInstanceOf(CreationException.class)
        .hasMessageContaining("around(...)");
  }

  @ParameterizedTest
  @EnumSource
  void aJarThatExportsAPrivateModulesNameDoesNotStopTheStart(Form form) {
    plugins.put("greeter.jar", Jars.greeter("@jakarta.inject.Named(\"inner\")", "", "\"v1\""));
    CompositionContainer container =
        start(
            form,
            new PrivateModule() {
              @Override
              protected void configure() {
                bind(Greeter.class).annotatedWith(Names.named("inner")).to(BeanGreeter.class);
              }
            });

    assertThat(container.get(Contract.of(Greeter.class).named("inner")).greet()).isEqualTo("v1");
  }

  @ParameterizedTest
  @EnumSource
  void aSecondJarForASingleInjectionDoesNotStopTheStart(Form form) throws IOException {
    plugins.put("one.jar", Jars.FIRST);
    plugins.put("two.jar", Jars.SECOND);
    start(form, binder -> binder.bind(Host.class).asEagerSingleton());

    plugins.remove("one.jar");
    assertThat(injector.getInstance(Host.class).greeter.greet()).isEqualTo("v2");
  }

  static class Counting implements Greeter {
    private int calls;

    @Override
    public String greet() {
      return "call " + ++calls;
    }
  }

  @Test
  void anUnscopedDefaultIsNewForEachInjection() {
    start(
        Form.AROUND,
        binder ->
            OptionalBinder.newOptionalBinder(binder, Greeter.class)
                .setDefault()
                .to(Counting.class));
    Greeter first = injector.getInstance(Greeter.class);

    assertThat(List.of(first.greet(), injector.getInstance(Greeter.class).greet(), first.greet()))
        .containsExactly("call 1", "call 1", "call 2");
  }

  @Singleton
  static class LateCopier {
    @Inject Provider<Set<Greeter>> greeters;
    final List<Greeter> copy = new ArrayList<>();
  }

  @Test
  void aSingletonThatCopiesFromAProviderIsNamed() {
    plugins.put("greeter.jar", Jars.FIRST);
    CompositionContainer container = start(Form.AROUND);
    LateCopier copier = injector.getInstance(LateCopier.class);
    copier.copy.addAll(copier.greeters.get());

    plugins.put("greeter.jar", Jars.SECOND);

    assertThat(container.report().problems().toString())
        .contains("pinned-import", "LateCopier.copy");
  }

  @Singleton
  static class Copier {
    final List<Greeter> copy;

    @Inject
    Copier(Set<Greeter> greeters) {
      copy = List.copyOf(greeters);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSingletonThatKeepsAPartIsNamed(Form form) {
    plugins.put("greeter.jar", Jars.FIRST);
    CompositionContainer container = start(form);
    Copier copier = injector.getInstance(Copier.class);

    plugins.put("greeter.jar", Jars.SECOND);

    assertThat(container.get(Greeter.class)).isSameAs(copier.copy.get(0));
    assertThat(container.report().problems().toString()).contains("pinned-import", "Copier.copy");
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "private", "optional"})
  void aSharedPartCannotKeepAShorterLivedBinding(String way) {
    Scope request =
        new Scope() {
          @Override
          public <T> Provider<T> scope(Key<T> key, Provider<T> unscoped) {
            return unscoped;
          }

          @Override
          public String toString() {
            return "each request";
          }
        };
    plugins.put("greeter.jar", Jars.greeter("", "@Import Store store;", "\"never\""));
    CompositionContainer container =
        start(
            Form.AROUND,
            binder -> {
              Binder own = way.equals("private") ? binder.newPrivateBinder() : binder;
              (way.equals("optional")
                      ? OptionalBinder.newOptionalBinder(own, Store.class).setBinding()
                      : own.bind(Store.class))
                  .to(NorthStore.class)
                  .in(request);
              if (own != binder) {
                ((PrivateBinder) own).expose(Store.class);
              }
            });

    assertThat(container.has(Greeter.class)).isFalse();
    assertThat(container.report().problems().toString()).contains("each request", "Provider");
  }
}
