package dev.mortise.tests.declarations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.mortise.Decorates;
import dev.mortise.Export;
import dev.mortise.ExportFunction;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.Lazy;
import dev.mortise.NonShared;
import dev.mortise.OnImportsSatisfied;
import dev.mortise.OpensScope;
import dev.mortise.Shared;
import dev.mortise.report.Problem;
import dev.mortise.tests.fixtures.BothReaders;
import jakarta.inject.Named;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class FaultyDeclarationsTest extends BothReaders {
  @Export
  static class StaticImport {
    @Import static String text;
  }

  @Export
  static class FinalImport {
    @Import final String text = "";
  }

  @Export
  static class TwoParameters {
    @Import
    void set(String a, String b) {}
  }

  @Export
  static class NoCollection {
    @ImportMany String text;
  }

  @Export
  static class MapWithoutKey {
    @ImportMany Map<String, String> texts;
  }

  @Export
  static class WrongNesting {
    @Import Lazy<Optional<String>> text;
  }

  @Export
  static class TwoNames {
    @Import(name = "a")
    @Named("b")
    String text;
  }

  @Export
  static class RecomposedParameter {
    RecomposedParameter(@Import(recompose = true) String text) {}
  }

  @Export
  @Shared
  @NonShared
  static class TwoLifetimes {}

  @Export
  static class CallbackWithParameter {
    @OnImportsSatisfied
    void ready(int times) {}
  }

  static class VoidExport {
    @Export
    void run() {}
  }

  static class UnfitFunction {
    @ExportFunction(Runnable.class)
    void run(int times) {}
  }

  @Export
  static class ScopeWithoutFactory {
    @Import
    @OpensScope("x")
    Lazy<String> text;
  }

  @Decorates(Runnable.class)
  static class NothingToWrap implements Runnable {
    @Override
    public void run() {}
  }

  @Export
  @SuppressWarnings("ClassCanBeStatic")
  class Inner {}

  private static final Map<Class<?>, String> MESSAGES =
      Map.ofEntries(
          entry(StaticImport.class, "field text is static, so it cannot be an import."),
          entry(
              FinalImport.class,
              "field text is final, so it cannot be set; import through the constructor."),
          entry(
              TwoParameters.class,
              "set(String a, String b) is an import, so it must take exactly one parameter; or annotate each parameter."),
          entry(
              NoCollection.class,
              "field text has @ImportMany, but String is not a List, Set, Collection, Iterable, Map or array."),
          entry(
              MapWithoutKey.class,
              "field texts is a Map, so it needs the metadata key that keys it: @ImportMany(key = \"...\")."),
          entry(
              WrongNesting.class,
              "field text has the shape Lazy<Optional<String>>; Optional or a collection goes outside, one of Lazy, Provider and ExportFactory inside, and Live stands alone."),
          entry(
              TwoNames.class, "field text has more than one name or qualifier, [a, b]; keep one."),
          entry(
              RecomposedParameter.class,
              "RecomposedParameter(String text) asks to be recomposed, but is passed only once; import Live<String> instead."),
          entry(
              TwoLifetimes.class,
              "TwoLifetimes has more than one of @Shared, @NonShared and @Scoped; keep one."),
          entry(
              CallbackWithParameter.class,
              "ready(int times) has @OnImportsSatisfied, so it must be an instance method without parameters."),
          entry(
              VoidExport.class,
              "run() returns nothing to export; to export the method itself, use @ExportFunction."),
          entry(
              UnfitFunction.class,
              "run(int times) cannot be exported as Runnable: its parameters or result do not fit that interface's method."),
          entry(
              ScopeWithoutFactory.class,
              "field text has @OpensScope, which needs an ExportFactory."),
          entry(
              NothingToWrap.class,
              "NothingToWrap decorates Runnable, so it must import one to wrap."),
          entry(Inner.class, "Inner is an inner class; make it static."));

  @TestFactory
  Stream<DynamicTest> eachMistakeIsNamedWithItsRemedy() {
    return MESSAGES.entrySet().stream()
        .map(
            mistake ->
                DynamicTest.dynamicTest(
                    mistake.getKey().getSimpleName(),
                    () ->
                        assertThat(container(mistake.getKey()).report().problems())
                            .extracting(Problem::message)
                            .containsExactly(mistake.getValue())));
  }
}
