package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.archive.Jar;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.model.ClassWarning;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A plug-in with its loader and its parts. */
public final class LoadedPlugin {
  public final PluginClassLoader loader;

  private List<Part> parts = List.of();
  private @Nullable String ignoredClassPath;
  private boolean lacksKotlin;
  List<String> damagedClasses = List.of();
  List<ClassWarning> warnings = List.of();
  @Nullable BadPlugin failure;

  private volatile @Nullable List<Problem> notes;

  public LoadedPlugin(PluginClassLoader loader) {
    this.loader = loader;
  }

  public List<Part> parts() {
    return parts;
  }

  /**
   * Returns why the plug-in cannot be used, or null. One with some unreadable classes is better
   * than nothing, but not better than a sound version: it may be a folder that is half copied.
   */
  public @Nullable BadPlugin failure(@Nullable LoadedPlugin running) {
    return failure == null
            && !damagedClasses.isEmpty()
            && running != null
            && running.damagedClasses.isEmpty()
        ? BadPlugin.damaged(describeDamage() + ", so it does not replace the version before it.")
        : failure;
  }

  private String describeDamage() {
    int more = damagedClasses.size() - 1;
    return "The class file of "
        + damagedClasses.get(0)
        + (more > 0 ? ", and " + more + " more," : "")
        + " cannot be read";
  }

  /** Returns what went wrong in reading its classes. */
  public List<Problem> problems() {
    List<Problem> problems = flaws();
    if (lacksKotlin) {
      problems.add(
          problem(
              ProblemCode.UNRESOLVED_CLASS,
              "It is written in Kotlin, whose standard library is absent; bundle kotlin-stdlib, or have the host provide it."));
    }
    for (ClassWarning warning : warnings) {
      // It may have become a part as a service.
      if (parts.stream().noneMatch(part -> part.name.equals(warning.className()))) {
        problems.add(warning.toProblem(loader.origin()));
      }
    }
    return problems;
  }

  /** Returns what is wrong with the file. */
  List<Problem> flaws() {
    List<Problem> problems = new ArrayList<>(0);
    if (!damagedClasses.isEmpty()) {
      problems.add(
          problem(ProblemCode.DAMAGED_PLUGIN, describeDamage() + "; its other classes are used."));
    }
    for (int i = 0; i < loader.archive.skipped.size(); i++) {
      problems.add(
          problem(
              ProblemCode.DAMAGED_PLUGIN,
              loader.archive.skipped.get(i).getMessage() + " The plug-in runs without it."));
    }
    if (ignoredClassPath != null) {
      problems.add(problem(ProblemCode.IGNORED_CLASS_PATH, ignoredClassPath));
    }
    return problems;
  }

  void setParts(List<Part> found) throws IOException {
    parts = found;
    loader.sharing.shareContractsOf(parts);
    for (String name : loader.archive.root().otherNames) {
      if (name.endsWith(".kotlin_module") && !loader.archive.hasClass("kotlin.Unit")) {
        // Shading may have moved it.
        lacksKotlin =
            loader.lacks("kotlin.Unit")
                && loader.archive.classNames().stream()
                    .noneMatch(each -> each.endsWith(".kotlin.Unit"));
        break;
      }
    }
    for (Jar jar : loader.archive.jars) {
      if (ignoredClassPath == null
          && (jar.library.isEmpty() || holdsPart(jar))
          && jar.manifest().containsKey("class-path")) {
        ignoredClassPath = ClassPathHeader.complaint(jar, loader.archive);
      }
    }
  }

  private boolean holdsPart(Jar jar) {
    return !parts.isEmpty() && jar.has(TypeRef.entryOf(parts.get(0).type.name));
  }

  /** Returns what comes of bundling classes that others have too. It is worked out on demand. */
  public List<Problem> notes() {
    List<Problem> known = notes;
    if (known == null) {
      Set<String> packages = new TreeSet<>();
      for (String name : loader.archive.classNames()) {
        String packageName = TypeRef.packageOf(name);
        if (!packages.contains(packageName)
            && loader.sharing.isApiOrContract(packageName)
            && loader.sourceOf(name) == loader.host.loader) {
          packages.add(packageName);
        }
      }
      known = new ArrayList<>(loader.sharing.conflicts());
      if (!packages.isEmpty()) {
        known.add(
            problem(
                ProblemCode.BUNDLED_API,
                "It bundles classes of "
                    + String.join(", ", packages)
                    + ", but uses the host's. Give those dependencies the scope \"provided\"."));
      }
      notes = known;
    }
    return known;
  }

  /** Returns a warning that the plug-in has no parts, with the likely reason. */
  public Problem whyEmpty() {
    return problem(
        ProblemCode.EMPTY_PLUGIN, "It yields no parts: " + EmptyPluginReason.reasonFor(loader));
  }

  Problem problem(ProblemCode code, String message) {
    return Problem.builder(code, loader.origin().location(), message)
        .origin(loader.origin())
        .build();
  }
}
