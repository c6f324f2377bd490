package dev.mortise.tests.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.CreationPolicy;
import dev.mortise.Export;
import dev.mortise.ExportFactory;
import dev.mortise.ExportMetadata;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.NonShared;
import dev.mortise.Shared;
import dev.mortise.catalog.AggregateCatalog;
import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.tests.fixtures.BothReaders;
import jakarta.inject.Singleton;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Rules 1, 4 and 5. */
class MatchingTest extends BothReaders {
  interface Animal {}

  interface Pet extends Animal {}

  @Export(Pet.class)
  static class Cat implements Pet {}

  @Export(value = Pet.class, name = "guard")
  static class Dog implements Pet {}

  @Test
  void typesMatchByIdentityAndNothingIsBuiltByGuess() {
    var container = container(Cat.class);
    assertThat(container.get(Pet.class)).isInstanceOf(Cat.class);
    assertThat(container.has(Animal.class)).isFalse();
    assertThat(container.has(Cat.class)).isFalse();
  }

  @Test
  void aNamedExportIsInvisibleToAnUnnamedImport() {
    var container = container(Cat.class, Dog.class);
    assertThat(classNames(container.getAll(Pet.class))).containsExactly("Cat");
    assertThat(container.get(Pet.class, "guard")).isInstanceOf(Dog.class);
    assertThat(container.find(Pet.class, "Guard")).isEmpty();
  }

  static class Numbers {
    @Export(name = "port")
    static int port = 80;

    @Export(name = "size")
    static Long size = 7L;
  }

  @Export
  record Server(
      @Import(name = "port") Integer port,
      @Import(name = "size") long size,
      @ImportMany(name = "port") List<Integer> ports) {}

  @Test
  void primitivesEqualTheirBoxes() {
    var container = container(Numbers.class, Server.class);
    assertThat(container.get(Server.class)).isEqualTo(new Server(80, 7, List.of(80)));
    assertThat(container.get(int.class, "port")).isEqualTo(80);
  }

  @Export(Pet.class)
  @ExportMetadata(key = "size", value = "small")
  static class Mouse implements Pet {}

  @Export(Pet.class)
  @ExportMetadata(key = "size", value = "large")
  static class Horse implements Pet {}

  @Export
  record Farm(
      @ImportMany(having = "size") List<Pet> sized, @Import(where = "size=large") Pet large) {}

  @Test
  void anImportTakesOnlyExportsWithTheMetadataItAsksFor() {
    Farm farm = container(Cat.class, Mouse.class, Horse.class, Farm.class).get(Farm.class);
    assertThat(classNames(farm.sized())).containsExactly("Horse", "Mouse");
    assertThat(farm.large()).isInstanceOf(Horse.class);
  }

  @Export(Pet.class)
  @Shared
  static class OnlyOne implements Pet {}

  @Export(Pet.class)
  @NonShared
  static class AlwaysNew implements Pet {}

  @Export(Pet.class)
  @Singleton
  static class Single implements Pet {}

  @Export
  record Owner(
      @ImportMany List<Pet> any,
      @ImportMany(policy = CreationPolicy.SHARED) List<Pet> shared,
      @ImportMany(policy = CreationPolicy.NON_SHARED) List<Pet> fresh,
      @ImportMany List<ExportFactory<Pet>> factories) {}

  @Test
  void policiesDecideWhatMatchesAndWhatIsShared() {
    Owner owner =
        container(AlwaysNew.class, Cat.class, OnlyOne.class, Single.class, Owner.class)
            .get(Owner.class);
    assertThat(classNames(owner.any())).containsExactly("AlwaysNew", "Cat", "OnlyOne", "Single");
    assertThat(owner.shared()).isEqualTo(owner.any().subList(1, 4));
    assertThat(classNames(owner.fresh())).containsExactly("AlwaysNew", "Cat");
    assertThat(owner.fresh()).doesNotContainAnyElementsOf(owner.any());
    List<Pet> products = owner.factories().stream().map(factory -> factory.create().get()).toList();
    assertThat(classNames(products)).containsExactly("AlwaysNew", "Cat");
    assertThat(products).doesNotContainAnyElementsOf(owner.any());
  }

  @Export(Pet.class)
  @Export(Animal.class)
  @Export
  static class Rabbit implements Pet {}

  @Test
  void allExportsOfAPartShareOneInstance() {
    var container = container(Rabbit.class);
    assertThat(container.get(Pet.class))
        .isSameAs(container.get(Animal.class))
        .isSameAs(container.get(Rabbit.class));
  }

  @Test
  void aClassReachedThroughTwoCatalogsIsOnePartAndOutlastsEither() {
    Catalog first = catalog(Cat.class);
    var catalogs = AggregateCatalog.of(first, TypeCatalog.of(Cat.class));
    var container = container(catalogs);
    Pet cat = container.get(Pet.class);
    catalogs.remove(first);
    assertThat(container.getAll(Pet.class)).containsExactly(cat);
  }
}
