package dev.mortise.tests.guards;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.Decorates;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.Interceptor;
import dev.mortise.Intercepts;
import dev.mortise.Invocation;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.container.CompositionContainer;
import dev.mortise.tests.fixtures.Background;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Hooks;
import dev.mortise.tests.fixtures.Jars;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A call passes a wrapper by because of who makes it, never because of what is called. */
class ExemptionsTest extends GuardTest {
  /** Calls the vault that it imports. */
  @Export
  static class Helper implements AutoCloseable {
    final Vault vault;

    Helper(Vault vault) {
      this.vault = vault;
    }

    @Override
    public void close() {}
  }

  @Export
  record Outsider(Vault vault) {}

  /** Runs the hook "intercept", and marks what it has seen. */
  abstract static class Marking implements Interceptor {
    static final AtomicReference<Marking> LATEST = new AtomicReference<>();

    @Import Helper helper;
    @Import Vault vault;
    @Import Live<Vault> live;
    @Import Lazy<Vault> lazy;

    @Override
    public Object intercept(Invocation call) throws Throwable {
      LATEST.set(this);
      Hooks.run("intercept");
      return "checked " + call.proceed();
    }
  }

  @Intercepts(Vault.class)
  static class Aimed extends Marking {}

  @Intercepts(value = Vault.class, required = true)
  static class AimedAndRequired extends Marking {}

  @Intercepts
  static class Everything extends Marking {}

  @Intercepts(required = true)
  static class EverythingRequired extends Marking {}

  @Decorates(Vault.class)
  record Decorator(Vault inner, Helper helper) implements Vault {
    @Override
    public String open() {
      return "checked " + inner.open() + " and " + helper.vault.open();
    }
  }

  @Export
  record Loader(Vault vault) implements AutoCloseable {
    Loader {
      Events.add("start " + vault.open());
    }

    @Override
    public void close() {
      Events.add("close " + attempt(vault::open));
    }
  }

  @Intercepts(value = Vault.class, required = true)
  record UsesLoader(Loader loader) implements Interceptor {
    @Override
    public Object intercept(Invocation call) {
      return "denied";
    }
  }

  @Export(Vault.class)
  static class Nested implements Vault {
    @Override
    public String open() {
      Hooks.run("open");
      return "gold";
    }
  }

  @Intercepts(value = Vault.class, required = true)
  record Audited(@ImportMany List<Runnable> sinks) implements Interceptor {
    @Override
    public Object intercept(Invocation call) {
      sinks.forEach(Runnable::run);
      return "denied";
    }
  }

  private static final Jars JARS =
      jars(
          Map.of(
              "sink",
              "@Export(Runnable.class) public record Sink(Vault vault) implements Runnable { public void run() { Events.add(\"sink \" + vault.open()); } }"));

  enum Kind {
    NO_GUARD(Aimed.class, false, true),
    STRICT_FOR_EVERYTHING(Everything.class, true, true),
    STRICT_AND_AIMED(Aimed.class, true, false),
    REQUIRED(AimedAndRequired.class, false, false),
    REQUIRED_FOR_EVERYTHING(EverythingRequired.class, false, false);

    final Class<?> interceptor;
    final boolean strict;
    final boolean exemptsWhatItUses;

    Kind(Class<?> interceptor, boolean strict, boolean exemptsWhatItUses) {
      this.interceptor = interceptor;
      this.strict = strict;
      this.exemptsWhatItUses = exemptsWhatItUses;
    }
  }

  private CompositionContainer container;

  /** Starts the interceptor with a first call, which comes from outside. */
  private Marking start(Kind kind) {
    container =
        host(
            kind.strict ? Way.STRICT : Way.REQUIRED,
            catalog(Nested.class, Helper.class, Outsider.class, kind.interceptor));
    assertThat(container.get(Vault.class).open()).isEqualTo("checked gold");
    return Marking.LATEST.getAndSet(null);
  }

  private static void once(String point, Runnable code) {
    Hooks.on(
        point,
        () -> {
          Hooks.on(point, () -> {});
          code.run();
        });
  }

  @ParameterizedTest
  @EnumSource
  void outsideCallersOfWhatAnInterceptorImportsAreIntercepted(Kind kind) {
    start(kind);
    assertThat(
            List.of(
                container.get(Outsider.class).vault(),
                container.live(Vault.class).proxy(),
                child(container, catalog()).get(Vault.class)))
        .extracting(Vault::open)
        .containsOnly("checked gold");
  }

  @ParameterizedTest
  @EnumSource
  void itsOwnImportsPassItByOnAnyThread(Kind kind) {
    Marking own = start(kind);
    assertThat(List.of(own.vault, own.lazy.get(), own.live.proxy(), own.live.all().get(0)))
        .extracting(Vault::open)
        .containsOnly("gold");
  }

  @ParameterizedTest
  @EnumSource
  void theImportsOfWhatItUsesPassItByUnlessItIsAGuardThatIsAimedOrRequired(Kind kind) {
    assertThat(start(kind).helper.vault.open())
        .isEqualTo(kind.exemptsWhatItUses ? "gold" : "checked gold");
  }

  @ParameterizedTest
  @EnumSource(names = {"STRICT_AND_AIMED", "REQUIRED", "REQUIRED_FOR_EVERYTHING"})
  void whatAGuardUsesPassesItByWithinItsOwnCodeAndOnItsThreadOnly(Kind kind) {
    Vault ofHelper = start(kind).helper.vault;
    once(
        "intercept",
        () -> {
          Events.add(ofHelper.open());
          Events.add(CompletableFuture.supplyAsync(ofHelper::open, Background::run).join());
        });
    assertThat(container.get(Vault.class).open()).isEqualTo("checked gold");
    assertThat(Events.take()).containsExactly("gold", "checked gold");
  }

  @ParameterizedTest
  @EnumSource(names = {"STRICT_AND_AIMED", "REQUIRED", "REQUIRED_FOR_EVERYTHING"})
  void anOutsiderThatAGuardsOwnCodeCallsBackIsIntercepted(Kind kind) {
    start(kind);
    Vault ofOutsider = container.get(Outsider.class).vault();
    once("intercept", () -> Events.add(ofOutsider.open()));
    container.get(Vault.class).open();
    assertThat(Events.take()).containsExactly("checked gold");
  }

  @ParameterizedTest
  @EnumSource
  void aCallFromWithinProceedIsNoneOfTheInterceptorsOwn(Kind kind) {
    Marking own = start(kind);
    Vault vault = kind.exemptsWhatItUses ? container.get(Vault.class) : own.helper.vault;
    once("open", () -> Events.add(vault.open()));
    vault.open();
    assertThat(Events.take()).containsExactly("checked gold");
  }

  @ParameterizedTest
  @ValueSource(strings = {"intercept", "open"})
  void aCallThatThrowsLeavesItsThreadWithNoExemption(String point) {
    Vault vault = start(Kind.REQUIRED).helper.vault;
    once(
        point,
        () -> {
          throw new ArithmeticException();
        });
    assertThatThrownBy(vault::open).isInstanceOf(ArithmeticException.class);
    assertThat(vault.open()).isEqualTo("checked gold");
  }

  @Test
  void oneInterceptorsExemptionIsNotAnothers() {
    var guarded = container(Safe.class, Helper.class, Aimed.class, Required.class);
    assertThat(guarded.get(Helper.class).vault.open()).isEqualTo("denied");
  }

  @Test
  void aPartThatAGuardUsesPassesItByOnlyWhileItStartsAndCloses() {
    var guarded = container(Safe.class, Loader.class, UsesLoader.class);
    assertThat(guarded.get(Vault.class).open()).isEqualTo("denied");
    assertThat(guarded.get(Loader.class).vault().open()).isEqualTo("denied");
    guarded.close();
    assertThat(Events.take()).containsExactly("start gold", "close gold");
  }

  @Test
  void theImportsOfWhatADecoratorUsesPassItBy() {
    var decorated =
        host(Way.STRICT, catalog(Safe.class, Helper.class, Outsider.class, Decorator.class));
    assertThat(decorated.get(Helper.class).vault.open()).isEqualTo("gold");
    assertThat(decorated.get(Outsider.class).vault().open()).isEqualTo("checked gold and gold");
  }

  @Test
  void aPluginThatAGuardImportsDoesNotSwitchItOffByImportingWhatIsGuarded() {
    install("sink", JARS, "sink");
    var guarded = container(catalog(Safe.class, Audited.class), plugins);
    assertThat(guarded.get(Vault.class).open()).isEqualTo("denied");
    assertThat(Events.take()).containsExactly("sink gold");
    guarded.get(Runnable.class).run();
    assertThat(Events.take()).containsExactly("sink gold", "sink denied");
  }
}
