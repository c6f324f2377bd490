package dev.mortise.internal.loading;

import dev.mortise.internal.model.Part;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A plug-in with its loader and its parts. */
public final class LoadedPlugin {
  public final PluginClassLoader loader;

  List<Part> parts = List.of();
  final List<Problem> problems = new ArrayList<>();
  @Nullable BadPlugin failure;

  private volatile @Nullable List<Problem> notes;

  public LoadedPlugin(PluginClassLoader loader) {
    this.loader = loader;
  }

  public List<Part> parts() {
    return parts;
  }

  /** Returns why the plug-in's classes could not be read at all, or null. */
  public @Nullable BadPlugin failure() {
    return failure;
  }

  /** Returns what went wrong in reading its classes. */
  public List<Problem> problems() {
    return problems;
  }

  /**
   * Returns a note if the plug-in bundles what it takes from the host. It is worked out on demand.
   */
  public List<Problem> notes() {
    List<Problem> known = notes;
    if (known == null) {
      Set<String> packages = new TreeSet<>();
      for (String name : loader.archive.classNames()) {
        String packageName = Sharing.packageOf(name);
        if (!packages.contains(packageName)
            && loader.sharing.isApiOrContract(packageName)
            && loader.sourceOf(name) == loader.host.loader) {
          packages.add(packageName);
        }
      }
      known =
          packages.isEmpty()
              ? List.of()
              : List.of(
                  problem(
                      ProblemCode.BUNDLED_API,
                      "It bundles classes of "
                          + String.join(", ", packages)
                          + ", but uses the host's. Give those dependencies the scope \"provided\"."));
      notes = known;
    }
    return known;
  }

  /** Returns a warning that the plug-in has no parts, with the likely reason. */
  public Problem whyEmpty() {
    PluginArchive archive = loader.archive;
    Set<String> services = new TreeSet<>();
    for (Jar jar : archive.jars) {
      jar.names.stream()
          .filter(name -> name.startsWith(ServiceParts.FOLDER))
          .forEach(name -> services.add(name.substring(ServiceParts.FOLDER.length())));
    }
    String reason;
    if (archive.classNames().isEmpty()) {
      reason =
          "it holds no class files"
              + (archive.root().names.stream().anyMatch(name -> name.endsWith(".java"))
                  ? ", only sources."
                  : ".");
    } else if (archive.jarWith("META-INF/extensions.idx") != null) {
      reason = "it was written for PF4J; replace @Extension with @Export.";
    } else if (!services.isEmpty()) {
      reason =
          "it declares the services "
              + services
              + ", which the host takes only if it asks for them with services(...).";
    } else {
      reason =
          "no class in it has @Export. If it is a library, bundle it in the plug-in that needs it, or name it in that one's Plugin-Dependencies.";
    }
    return problem(ProblemCode.EMPTY_PLUGIN, "It yields no parts: " + reason);
  }

  Problem problem(ProblemCode code, String message) {
    return Problem.builder(code, loader.origin().location(), message)
        .origin(loader.origin())
        .build();
  }
}
