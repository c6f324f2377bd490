package dev.mortise.tests.declarations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.CreationPolicy;
import dev.mortise.Export;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.NonShared;
import dev.mortise.tests.fixtures.BothReaders;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import javax.inject.Inject;
import javax.inject.Named;
import javax.inject.Provider;
import javax.inject.Qualifier;
import javax.inject.Singleton;
import org.junit.jupiter.api.Test;

@SuppressWarnings({
  "UnnecessaryQualifier",
  "UnnecessaryAssignment",
  "JavaxInjectOnFinalField"
}) // the linter knows no @Export
class JavaxInjectTest extends BothReaders {
  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Blue {}

  static class Texts {
    @Export static final String PLAIN = "plain";

    @Export
    @Named("host")
    static final String HOST = "host";

    @Export @Blue static final String BLUE = "blue";
  }

  @Export
  @Singleton
  static class Site {
    final String host;
    @Inject String plain;
    @Inject @Blue Provider<String> blue;
    @ImportMany Provider<String>[] all;

    Site() {
      this("none");
    }

    @Inject
    Site(@Named("host") String host) {
      this.host = host;
    }
  }

  @Test
  void itWorksAsJakartaInjectDoes() {
    var container = container(Texts.class, Site.class);
    Site site = container.get(Site.class);
    assertThat(List.of(site.host, site.plain, site.blue.get(), site.all[0].get()))
        .containsExactly("host", "plain", "blue", "plain");
    assertThat(catalog(Site.class).parts().get(0).policy()).isEqualTo(CreationPolicy.SHARED);
    assertThat(problems(container)).isEmpty();
  }

  @Export
  static class SelfInjecting {
    @Inject Runnable task;
    String how = "plain";

    SelfInjecting() {}

    @Inject
    SelfInjecting(Thread thread) {
      how = thread.getName();
    }
  }

  @Test
  void whatNothingExportsIsPassedOverWithAWarning() {
    var container = container(SelfInjecting.class);
    assertThat(container.get(SelfInjecting.class))
        .extracting(part -> part.task, part -> part.how)
        .containsExactly(null, "plain");
    assertThat(container.report().problems())
        .hasSize(2)
        .allMatch(problem -> problem.message().contains("@javax.inject.Inject has no effect"));
  }

  @Export
  @NonShared
  @Singleton
  static class Torn {
    @Inject final String fixed = "";

    @Import(name = "host")
    @Blue
    String text;
  }

  @Test
  void whereItContradictsMortiseThePartStillComposes() {
    var container = container(Texts.class, Torn.class);
    assertThat(container.get(Torn.class).text).isEqualTo("host");
    assertThat(problems(container)).hasSize(3).containsOnly("ignored-declaration Torn");
  }
}
