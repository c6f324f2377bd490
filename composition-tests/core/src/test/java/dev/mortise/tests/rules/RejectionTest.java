package dev.mortise.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Export;
import dev.mortise.ExportFactory;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.NonShared;
import dev.mortise.Scoped;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.tests.fixtures.BothReaders;
import jakarta.inject.Provider;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Rules 9 to 12. */
class RejectionTest extends BothReaders {
  interface Store {}

  @Export
  static class Driver {}

  @Export(Store.class)
  record Database(Driver driver) implements Store {}

  @Export(Store.class)
  static class Memory implements Store {}

  @Export
  record App(Store store) {}

  @Export
  record Admin(@ImportMany List<Store> stores) {}

  @Test
  void matchesAreCountedWithoutRejectedParts() {
    var container = container(Database.class, Memory.class, App.class);
    assertThat(container.get(App.class).store()).isInstanceOf(Memory.class);
    assertThat(problems(container)).containsExactly("missing-export Database");
  }

  @Export(Store.class)
  record Cache(Lazy<Store> inner) implements Store {}

  @Test
  void aPartThatTiesWithItselfGoesBeforeThoseThatImportIt() {
    var container = container(Cache.class, Memory.class, App.class);
    assertThat(problems(container)).containsExactly("ambiguous-export Cache");
    assertThat(container.get(App.class).store()).isInstanceOf(Memory.class);
  }

  @Test
  void aRejectedPartComesBackWhenTheCauseGoesAway() {
    var catalogs = AggregateCatalog.of(catalog(Database.class, App.class));
    var container = container(catalogs);
    assertThat(problems(container))
        .containsExactly("missing-export Database", "missing-export App");
    catalogs.add(catalog(Driver.class));
    assertThat(container.get(App.class).store()).isInstanceOf(Database.class);
    assertThat(problems(container)).isEmpty();
  }

  @Export
  static class Hen {
    @Import Egg egg;
  }

  @Export
  @NonShared
  static class Egg {
    @Import Hen hen;
  }

  @Test
  void aCycleThroughFieldsIsLegalIfOnePartIsShared() {
    Egg egg = container(Hen.class, Egg.class).get(Egg.class);
    assertThat(egg.hen.egg).isNotSameAs(egg);
    assertThat(egg.hen.egg.hen).isSameAs(egg.hen);
  }

  @Export
  @NonShared
  static class Mirror {
    @Import Mirror other;
  }

  @Export
  record Left(Right right) {}

  @Export
  static class Right {
    @Import Left left;
  }

  @Test
  void aCycleThroughAConstructorOrOfOnlyNewInstancesIsRejectedWhole() {
    assertThat(problems(container(Mirror.class, Left.class, Right.class)))
        .containsExactly("illegal-cycle Left", "illegal-cycle Mirror", "illegal-cycle Right");
  }

  @Export
  static class Deferring {
    final Lazy<Deferring> lazy;
    final Provider<Deferring> provider;
    final Live<Deferring> live;

    Deferring(
        Lazy<Deferring> lazy,
        Provider<Deferring> provider,
        Live<Deferring> live,
        ExportFactory<Deferring> factory) {
      this.lazy = lazy;
      this.provider = provider;
      this.live = live;
    }
  }

  @Test
  void lazyProviderFactoryAndLiveBreakACycle() {
    Deferring part = container(Deferring.class).get(Deferring.class);
    assertThat(List.of(part.lazy.get(), part.provider.get(), part.live.all().get(0)))
        .containsOnly(part);
  }

  @Export(Store.class)
  record Audited(Admin admin) implements Store {}

  @Test
  void ofACycleThroughAManyImportOnlyTheMemberIsRejected() {
    var container = container(Admin.class, Audited.class, Memory.class);
    assertThat(classNames(container.get(Admin.class).stores())).containsExactly("Memory");
    assertThat(problems(container)).containsExactly("illegal-cycle Audited");
  }

  @Export(Store.class)
  static class Impostor {}

  @Export(Store.class)
  abstract static class Unfinished implements Store {}

  @Export
  @Scoped("request")
  static class Session {}

  @Export(Store.class)
  record Greedy(Session session) implements Store {}

  @Test
  void aFaultyDeclarationRejectsItsPartButNeverThoseWhoImportMany() {
    var container =
        container(
            Impostor.class,
            Unfinished.class,
            Session.class,
            Greedy.class,
            Memory.class,
            Admin.class);
    assertThat(classNames(container.get(Admin.class).stores())).containsExactly("Memory");
    assertThat(problems(container))
        .containsExactly(
            "scope-mismatch Greedy", "invalid-declaration Impostor", "no-constructor Unfinished");
  }
}
