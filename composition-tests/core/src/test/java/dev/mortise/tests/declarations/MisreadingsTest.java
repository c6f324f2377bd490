package dev.mortise.tests.declarations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.Export;
import dev.mortise.ExportMetadata;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.Lazy;
import dev.mortise.Scoped;
import dev.mortise.TypeToken;
import dev.mortise.tests.fixtures.BothReaders;
import dev.mortise.tests.fixtures.Events;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import jakarta.inject.Scope;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Declarations that are easily taken for something else. */
class MisreadingsTest extends BothReaders {
  static class Texts {
    @Export static final String PLAIN = "plain";

    @Export(name = "host")
    @ExportMetadata(key = "policy", value = "CLASS")
    static final String HOST = "host";
  }

  @Export
  record Site(@Import(name = "host") String host, String plain, @ImportMany List<String> all) {
    Site(String host, String plain, @Named("host") List<String> all) {
      this.host = host.trim();
      this.plain = plain;
      this.all = all;
    }

    @Inject
    void start() {
      Events.add("started");
    }
  }

  @Test
  void aComponentsImportCountsAlthoughTheConstructorIsWrittenOut() {
    var container = container(Texts.class, Site.class);
    assertThat(container.get(Site.class)).isEqualTo(new Site("host", "plain", List.of("host")));
    assertThat(Events.take()).containsExactly("started");
    assertThat(problems(container)).isEmpty();
  }

  static class Base<T, K, A> {
    @ImportMany T[] all;
    @ImportMany A whole;

    @ImportMany(name = "host", key = "policy")
    Map<K, T> keyed;
  }

  @Export
  static class Closed extends Base<String, RetentionPolicy, Lazy<String>[]> {}

  @Export
  static class Open<T, K> extends Base<T, K, T[]> {}

  static class Bounded<T extends Texts> {
    @Import T texts;
  }

  @Export
  static class MoreTexts {
    @Export final Texts texts = new Texts();
  }

  @Export
  @SuppressWarnings("rawtypes")
  static class Raw extends Bounded {}

  @Test
  void typeVariablesAreFilledInArraysAndMapKeys() {
    var container = container(Texts.class, Closed.class, Open.class, MoreTexts.class, Raw.class);
    Closed closed = container.get(Closed.class);
    Open<String, RetentionPolicy> open =
        container.get(Contract.of(new TypeToken<Open<String, RetentionPolicy>>() {}));
    assertThat(List.of(closed.all[0], closed.whole[0].get(), open.all[0], open.whole[0]))
        .containsOnly("plain");
    assertThat(List.of(closed.keyed, open.keyed))
        .containsOnly(Map.of(RetentionPolicy.CLASS, "host"));
    assertThat(container.get(Raw.class).texts).isNotNull();
  }

  @Scope
  @Retention(RetentionPolicy.RUNTIME)
  @interface PerRequest {}

  @Export
  @PerRequest
  static class Cart {}

  @Test
  void anUnknownScopeIsReportedWithTheRightOne() {
    assertThat(container(Cart.class).report().toString())
        .contains("PerRequest on Cart has no effect", "put @Scoped(");
  }

  @PerRequest
  abstract static class Visit {}

  @Export
  @Scoped("request")
  static class Request {}

  @Export
  static class OfUnknown extends Visit {}

  @Export
  static class OfKnown extends Request {}

  @Test
  void aScopeThatIsNotInheritedIsReported() {
    assertThat(problems(container(OfUnknown.class, OfKnown.class)))
        .containsExactly("ignored-declaration OfKnown", "ignored-declaration OfUnknown");
  }

  static class Wrapped {
    @Export
    static Provider<Integer> size() {
      return () -> 1;
    }
  }

  @Export
  record Sized(Provider<Integer> size) {}

  @Test
  void anExportedWrapperIsPointedAt() {
    assertThat(container(Wrapped.class, Sized.class).report().toString())
        .contains(
            "No import can receive its export of Provider<Integer>", "export the Integer itself");
  }
}
