package dev.mortise.tests.guards;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mortise.CompositionException;
import dev.mortise.Export;
import dev.mortise.Intercepts;
import dev.mortise.NonShared;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.container.CompositionContainer;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a guard selects and cannot wrap is not handed out. */
class UnwrappableExportTest extends GuardTest {
  @Retention(RetentionPolicy.RUNTIME)
  @interface Admin {}

  @Export
  static class Ledger {
    @Admin
    public void erase() {}
  }

  @Export
  @NonShared
  @Admin
  static class Draft {
    void erase() {}
  }

  @Export
  static class Archive {
    @Admin
    void erase() {}
  }

  sealed interface Key permits MasterKey {
    @Admin
    void turn();
  }

  @Export(Key.class)
  static final class MasterKey implements Key {
    @Override
    public void turn() {}
  }

  @Export
  static class Calendar {
    public void erase() {}
  }

  @Export
  record Accountant(Ledger ledger) {}

  @Export
  @NonShared
  record Writer(Draft draft) {}

  @Intercepts(Ledger.class)
  @Intercepts(Draft.class)
  @Intercepts(Archive.class)
  @Intercepts(Key.class)
  static class ByContract extends Denying {}

  @Intercepts(annotatedWith = Admin.class)
  static class ByAnnotation extends Denying {}

  @Intercepts(value = Ledger.class, required = true)
  @Intercepts(value = Draft.class, required = true)
  @Intercepts(value = Archive.class, required = true)
  @Intercepts(value = Key.class, required = true)
  static class RequiredByContract extends Denying {}

  @Intercepts(annotatedWith = Admin.class, required = true)
  static class RequiredByAnnotation extends Denying {}

  private Catalog office() {
    return catalog(
        Ledger.class,
        Draft.class,
        Archive.class,
        MasterKey.class,
        Calendar.class,
        Accountant.class,
        Writer.class);
  }

  private static void assertWithheld(Runnable query) {
    assertThatThrownBy(query::run)
        .isInstanceOf(CompositionException.class)
        .hasMessageContaining("[not-intercepted]");
  }

  private static void assertOnlyTheCalendarIsHandedOut(CompositionContainer container) {
    for (Class<?> type :
        List.of(
            Ledger.class, Draft.class, Archive.class, Key.class, Accountant.class, Writer.class)) {
      assertWithheld(() -> container.get(type));
      assertWithheld(() -> container.acquire(type));
      assertWithheld(() -> container.getExports(type).get(0).get());
      assertWithheld(() -> container.openScope("request").get(type));
    }
    assertThat(container.get(Calendar.class)).isNotNull();
  }

  @ParameterizedTest
  @ValueSource(classes = {ByContract.class, ByAnnotation.class})
  void aStrictContainerWithholdsIt(Class<?> guard) {
    assertOnlyTheCalendarIsHandedOut(host(Way.STRICT, office(), catalog(guard)));
  }

  @ParameterizedTest
  @ValueSource(classes = {RequiredByContract.class, RequiredByAnnotation.class})
  void aRequiredGuardHasItWithheldAndLeftOutOfLists(Class<?> guard) {
    var container = container(office(), catalog(guard));
    assertOnlyTheCalendarIsHandedOut(container);
    assertThat(container.getAll(Ledger.class)).isEmpty();
    assertThat(container.live(Ledger.class).all()).isEmpty();
  }

  @Test
  void itIsWithheldFromTheChangeOnThoughItWasHandedOutBefore() {
    AggregateCatalog catalogs = AggregateCatalog.of(office());
    var container = container(catalogs);
    // Often enough for a compiled graph to take over.
    for (int i = 0; i < 3000; i++) {
      container.get(Ledger.class);
      container.get(Writer.class);
    }
    catalogs.add(catalog(RequiredByContract.class));
    assertOnlyTheCalendarIsHandedOut(container);
  }

  @Test
  void anInterceptorThatIsNoGuardOnlyHasItReported() {
    var container = container(office(), catalog(ByContract.class));
    assertThat(container.get(Accountant.class).ledger()).isSameAs(container.get(Ledger.class));
    assertThat(problems(container)).contains("not-intercepted Ledger");
  }
}
