package dev.mortise.catalog;

import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.discovery.BytecodeScan;
import dev.mortise.internal.discovery.HostLoader;
import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.ClassWarning;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/**
 * The parts in some packages of the host, on the class path, on the module path or in a Spring Boot
 * jar. They are read from an index where every jar has one, else from bytecode; no part class is
 * loaded. Immutable.
 */
public final class ClasspathCatalog implements Catalog {
  private final List<PartDefinition> parts;
  private final List<Problem> problems;

  private ClasspathCatalog(List<? extends PartDefinition> parts, List<Problem> problems) {
    this.parts = List.copyOf(parts);
    this.problems = problems;
  }

  /**
   * Reads the packages and their subpackages through the thread's context class loader.
   *
   * @throws IllegalArgumentException if no package is named
   */
  public static ClasspathCatalog of(String... packages) {
    return of(HostLoader.current(), packages);
  }

  /**
   * Reads the packages and their subpackages through a class loader.
   *
   * @throws IllegalArgumentException if no package is named
   */
  public static ClasspathCatalog of(ClassLoader loader, String... packages) {
    if (packages.length == 0) {
      throw new IllegalArgumentException(
          "Name at least one package, such as ClasspathCatalog.of(\"com.acme\")");
    }
    List<String> names = List.of(packages);
    List<Problem> problems = new ArrayList<>(0);
    List<Part> parts = IndexedPackages.read(names, loader, problems);
    if (parts == null) {
      problems.clear();
      parts = scan(names, loader, problems);
    }
    if (parts.isEmpty()) {
      problems.add(
          Problem.builder(
                  ProblemCode.NO_EXPORTS,
                  String.join(", ", names),
                  "No class in these packages exports anything; check their spelling.")
              .build());
    }
    for (Problem problem : problems) {
      Log.problem(problem);
    }
    return new ClasspathCatalog(parts, List.copyOf(problems));
  }

  private static List<Part> scan(
      List<String> packages, ClassLoader loader, List<Problem> problems) {
    List<TypeRef> others = new ArrayList<>();
    List<Part> parts = new ArrayList<>();
    try (BytecodeScan scan = BytecodeScan.ofPackages(packages, loader)) {
      List<String> names = scan.classNames();
      Interpreter interpreter = Interpreter.scanning(scan, new HashSet<>(names)::contains, loader);
      for (String name : names) {
        Part part = interpreter.discover(TypeRef.named(name, loader), scan.originOf(name));
        // ClassGraph also scans the loaders of its callers, whose classes this one may not see.
        if (part != null && loader.getResource(TypeRef.entryOf(name)) != null) {
          parts.add(part);
        } else if (part == null) {
          others.add(TypeRef.named(name, loader));
        }
      }
      interpreter.embed(parts, others);
      for (ClassWarning warning : interpreter.warningsOfOthers(others, parts, true)) {
        problems.add(warning.toProblem(scan.originOf(warning.className())));
      }
    }
    return parts;
  }

  @Override
  public List<PartDefinition> parts() {
    return parts;
  }

  @Override
  public List<Problem> problems() {
    return problems;
  }
}
