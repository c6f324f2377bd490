package dev.mortise.tests.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.catalog.Catalog;
import dev.mortise.catalog.TypeCatalog;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Target;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Puts each annotation at each place where it compiles. It must change the definitions, or be named
 * in a warning; and reflection, the scan and the index must agree.
 */
class AnnotationTableTest {
  private static final List<String> ANNOTATIONS =
      List.of(
          "dev.mortise.Export(name = \"n\")",
          "dev.mortise.ExportFunction(Runnable.class)",
          "dev.mortise.InheritedExport(name = \"n\")",
          "dev.mortise.ExportMetadata(key = \"k\", value = \"v\")",
          "dev.mortise.MetadataAnnotation",
          "dev.mortise.Import(name = \"n\")",
          "dev.mortise.ImportMany",
          "dev.mortise.ImportingConstructor",
          "dev.mortise.OpensScope(\"s\")",
          "dev.mortise.OnImportsSatisfied",
          "dev.mortise.Shared",
          "dev.mortise.NonShared",
          "dev.mortise.Scoped(\"s\")",
          "dev.mortise.ScopePerCall(\"s\")",
          "dev.mortise.Eager",
          "dev.mortise.Exclusive",
          "dev.mortise.NotDiscoverable",
          "dev.mortise.Intercepts",
          "dev.mortise.Decorates(Runnable.class)",
          "jakarta.inject.Inject",
          "jakarta.inject.Named(\"n\")",
          "jakarta.inject.Singleton",
          "jakarta.inject.Qualifier",
          "jakarta.inject.Scope",
          "javax.inject.Inject",
          "javax.inject.Named(\"n\")",
          "javax.inject.Singleton",
          "javax.inject.Qualifier",
          "javax.inject.Scope");

  private static final String RETAINED =
      "@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) ";

  /** The annotation goes where the # is. */
  private static final Map<ElementType, List<String>> PLACES =
      Map.of(
          ElementType.TYPE,
          List.of(
              "@Export # class P {}",
              "@Export(name = \"own\") # class P {}",
              "# class P {}",
              "# class P { @Export String s; }",
              "# class P { @Export static String s; }",
              "# interface I {} @Export class P implements I {}",
              "# abstract class B {} @Export class P extends B {}",
              "@InheritedExport # interface I {} class P implements I {}",
              "@InheritedExport interface I {} # interface J extends I {} class P implements J {}",
              "# interface I {}",
              "# enum E { A }",
              "@Export # record P() {}",
              "class O { # class Inner {} }",
              "@Decorates(Runnable.class) # record P(Runnable inner) implements Runnable { public void run() {} }"),
          ElementType.ANNOTATION_TYPE,
          List.of(
              RETAINED + "# @interface A { int size() default 1; } @Export @A class P {}",
              "# @interface A {} @Export @A class P {}"),
          ElementType.FIELD,
          List.of(
              "@Export class P { # String s; }",
              "@Export class P { # static String s; }",
              "@Export class P { # final String s = null; }",
              "class P { @Export # String s; }",
              "@Export class P { @Import # String s; }",
              "class P { # String s; }",
              "abstract class B { # String s; } @Export class P extends B {}",
              "interface I { # String S = null; } @Export class P implements I {}",
              "class P { @Export static int i; # String s; }",
              "enum E { # A }",
              "@Export record P(# String s) {}",
              "@Export record P(# String s) { P(String s) { this.s = s; } }",
              "@Export record P() { # static String s; }"),
          ElementType.METHOD,
          List.of(
              "@Export class P { # void m() {} }",
              "@Export class P { # void m(String s) {} }",
              "@Export class P { # static void m(String s) {} }",
              "class P { @Export # String m() { return null; } }",
              "class P { @ExportFunction(Runnable.class) # void m() {} }",
              "@Export class P { @Import # void m(String s) {} }",
              "@Export class P { # void m(@Import String s, int i) {} }",
              "interface I { # default void m(String s) {} } @Export class P implements I {}",
              "interface I { # void m(); } @Export class P implements I { public void m() {} }",
              "abstract class B { # String m() { return null; } } @Export class P extends B {}",
              "class B { @Import void m(String s) {} } @Export class P extends B { # void m(String s) {} }",
              "@Export record P() { # void m() {} }",
              "class P { # void m(String s) {} }",
              "@interface A { # int size(); }"),
          ElementType.CONSTRUCTOR,
          List.of(
              "@Export class P { P() {} # P(String s) {} }",
              "@Export class P { @ImportingConstructor P() {} # P(String s) {} }",
              "class P { # P(String s) {} }",
              "class P { @Export static int i; # P(String s) {} }",
              "abstract class B { # B() {} }"),
          ElementType.PARAMETER,
          List.of(
              "@Export class P { P(# String s) {} }",
                  "@Export class P { @ImportingConstructor P() {} P(# String s) {} }",
              "@Export class P { void m(# String s) {} }",
                  "@Export class P { @Import void m(# String s) {} }",
              "class P { @Export int m(# String s) { return 0; } }",
                  "class P { @ExportFunction(java.util.function.Consumer.class) void m(# String s) {} }",
              "interface I { default void m(# String s) {} } @Export class P implements I {}",
                  "class P { P(# String s) {} }"));

  private record Cell(String annotation, String place, String packageName, String plainPackage) {
    @Override
    public String toString() {
      return place.replace("#", "@" + annotation);
    }

    String simpleName() {
      return annotation.replaceAll("\\(.*", "").replaceAll(".*\\.", "");
    }

    /** These say what is so anyway. */
    boolean isRedundant() {
      return switch (simpleName()) {
        case "Inject" ->
            place.contains("@Import ")
                || place.contains("record P(#")
                || (place.contains("@ImportingConstructor") && annotation.startsWith("javax"));
        case "NotDiscoverable" -> place.matches("# class P \\{}|# enum.*|class O.*");
        case "NonShared" -> place.startsWith("@Decorates");
        // It waits for a subtype.
        case "InheritedExport" -> place.equals("# interface I {}");
        default -> false;
      };
    }
  }

  @TempDir Path temp;

  private static boolean compiles(String annotation, ElementType kind, String place)
      throws ClassNotFoundException {
    Class<?> type = Class.forName(annotation.replaceAll("\\(.*", ""));
    Target target = type.getAnnotation(Target.class);
    List<ElementType> targets =
        target == null ? List.of(ElementType.values()) : List.of(target.value());
    boolean repeats =
        place.matches(".*@" + type.getSimpleName() + "(\\([^)]*\\))? #.*")
            && !type.isAnnotationPresent(Repeatable.class);
    return !repeats
        && (targets.contains(kind)
            || (kind == ElementType.ANNOTATION_TYPE && targets.contains(ElementType.TYPE)));
  }

  @Test
  void eachAnnotationTakesEffectOrIsReported() throws Exception {
    List<Cell> cells = new ArrayList<>();
    List<String> sources = new ArrayList<>();
    for (ElementType kind : new TreeSet<>(PLACES.keySet())) {
      for (String place : PLACES.get(kind)) {
        String plain = addSource(place.replace("#", ""), sources);
        for (String annotation : ANNOTATIONS) {
          if (compiles(annotation, kind, place)) {
            cells.add(
                new Cell(
                    annotation,
                    place,
                    addSource(place.replace("#", "@" + annotation), sources),
                    plain));
          }
        }
      }
    }
    PluginJar jar = PluginJar.ofSource(sources.toArray(String[]::new));
    Path plugin = jar.writeTo(temp.resolve("plugins/table.jar"));
    Map<String, Reading> scanned = readFolder(plugin);
    for (Map<String, Reading> other :
        List.of(readFolder(Jars.indexed(plugin)), reflect(jar, plugin))) {
      assertThat(cells)
          .filteredOn(
              cell -> !Objects.equals(other.get(cell.packageName), scanned.get(cell.packageName)))
          .as("read differently")
          .isEmpty();
    }

    assertThat(cells).hasSizeGreaterThan(700);
    Reading nothing = new Reading(List.of(), List.of());
    assertThat(cells)
        .filteredOn(
            cell -> {
              Reading with = scanned.getOrDefault(cell.packageName, nothing);
              Reading without = scanned.getOrDefault(cell.plainPackage, nothing);
              return with.definitions.equals(without.definitions)
                  && without.warnings.containsAll(with.warnings)
                  && !cell.isRedundant();
            })
        .as("silent")
        .isEmpty();
  }

  private static String addSource(String code, List<String> sources) {
    String name = "table.c" + sources.size() + "c";
    sources.add("package " + name + "; import dev.mortise.*; " + code);
    return name;
  }

  private record Reading(List<String> definitions, List<String> warnings) {}

  private static Map<String, Reading> readFolder(Path plugin) {
    try (DirectoryCatalog catalog =
        DirectoryCatalog.builder(plugin.getParent()).noCache().build()) {
      return byPackage(catalog);
    }
  }

  private static Map<String, Reading> reflect(PluginJar jar, Path file)
      throws IOException, ClassNotFoundException {
    try (URLClassLoader loader = Jars.loaderOf(file)) {
      List<Class<?>> classes = new ArrayList<>();
      for (String entry : jar.entries().keySet()) {
        if (entry.endsWith(".class")) {
          classes.add(loader.loadClass(entry.replace(".class", "").replace('/', '.')));
        }
      }
      return byPackage(TypeCatalog.of(classes.toArray(Class<?>[]::new)));
    }
  }

  private static Map<String, Reading> byPackage(Catalog catalog) {
    Map<String, Reading> readings = new TreeMap<>();
    Function<String, Reading> of =
        name ->
            readings.computeIfAbsent(
                TypeRef.packageOf(name),
                unused -> new Reading(new ArrayList<>(), new ArrayList<>()));
    // A TypeCatalog also lists the classes that are no parts.
    Model.of(
            catalog.parts().stream()
                .map(Part::of)
                .filter(part -> !part.isIdle() || part.exclusive || !part.faults.isEmpty())
                .toList())
        .forEach(
            (name, lines) ->
                lines.stream()
                    .filter(line -> !line.contains(".javaRelease"))
                    .map(line -> line.replaceAll("table\\.c\\d+c", ""))
                    .forEach(
                        line ->
                            (line.contains(".warnings")
                                    ? of.apply(name).warnings
                                    : of.apply(name).definitions)
                                .add(line)));
    catalog
        .problems()
        .forEach(problem -> of.apply(problem.subject()).warnings.add(problem.message()));
    readings.values().forEach(reading -> reading.warnings.sort(null));
    return readings;
  }
}
