package dev.mortise.tests.project;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.*;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the direction of dependencies that docs/architecture.md describes. */
class ArchitectureTest {
  /** Each package of the runtime may use only those before it. */
  private static final List<String> STAGES =
      Stream.of(
              "report",
              "definition",
              "internal.model",
              "internal.discovery",
              "internal.index",
              "internal.logging",
              "internal.concurrent",
              "internal.change",
              "catalog",
              "internal.binding",
              "internal.graph",
              "internal.invoke",
              "internal.lifetime",
              "internal.activation",
              "internal.interception",
              "internal.query",
              "internal.recomposition",
              "container",
              "internal.watch",
              "internal.archive",
              "internal.descriptor",
              "internal.classloading",
              "internal.unloading",
              "internal.scanning",
              "internal.values",
              "internal.settings",
              "internal.store",
              "plugin",
              "management",
              "config")
          .map(name -> "dev.mortise." + name)
          .toList();

  private static final JavaClasses LIBRARIES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.mortise");

  @Test
  void eachStageUsesOnlyEarlierOnes() {
    for (int i = 0; i < STAGES.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAPackage(STAGES.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(STAGES.subList(i + 1, STAGES.size()).toArray(String[]::new))
          .check(LIBRARIES);
    }
  }

  @Test
  void everyPackageHasItsPlace() {
    assertThat(
            LIBRARIES.stream()
                .map(JavaClass::getPackageName)
                .distinct()
                .filter(
                    name ->
                        !name.matches(
                            "dev\\.mortise(\\.(bridge|testkit|leaks|internal\\.heap).*)?")))
        .containsExactlyInAnyOrderElementsOf(STAGES);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(LIBRARIES);
  }

  @Test
  void bindingAndTheContainerKnowNothingOfFiles() {
    noClasses()
        .that()
        .resideInAnyPackage(
            STAGES
                .subList(
                    STAGES.indexOf("dev.mortise.internal.binding"),
                    STAGES.indexOf("dev.mortise.container") + 1)
                .toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.nio\\.file\\..*|java\\.io\\.File.*|java\\.util\\.(zip|jar)\\..*")
        .check(LIBRARIES);
  }

  @Test
  void onlyDiscoveryUsesClassGraph() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..discovery")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.github.classgraph..")
        .check(LIBRARIES);
  }

  @Test
  void theBridgeAndTheTestKitUseOnlyThePublicApi() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.mortise.bridge..", "dev.mortise.testkit..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.mortise.internal..")
        .check(LIBRARIES);
  }

  @Test
  void noPublicSignatureNamesAnInternalType() {
    List<JavaClass> api =
        LIBRARIES.stream().filter(type -> !isInternal(type) && isPublic(type)).toList();
    assertThat(api)
        .isNotEmpty()
        .noneMatch(
            type -> type.getAllRawInterfaces().stream().anyMatch(ArchitectureTest::isInternal));
    assertThat(
            api.stream()
                .flatMap(type -> type.getMembers().stream())
                .filter(
                    member ->
                        member.getModifiers().contains(JavaModifier.PUBLIC)
                            || member.getModifiers().contains(JavaModifier.PROTECTED)))
        .noneMatch(
            member ->
                member.getAllInvolvedRawTypes().stream().anyMatch(ArchitectureTest::isInternal));
  }

  private static boolean isPublic(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && type.getEnclosingClass().map(ArchitectureTest::isPublic).orElse(true);
  }

  private static boolean isInternal(JavaClass type) {
    return type.getPackageName().startsWith("dev.mortise.internal");
  }
}
