package dev.mortise.maven;

import dev.mortise.internal.index.HostClassPath;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.model.ClassWarning;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.internal.scanning.PluginIndexer;
import dev.mortise.internal.scanning.UnresolvedClasses;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.Severity;
import java.io.File;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/** What all goals share: the project, and the check of its declarations. */
abstract class MortiseMojo extends AbstractMojo {
  @Parameter(defaultValue = "${project}", readonly = true, required = true)
  MavenProject project;

  /** Skips the goal. */
  @Parameter(property = "mortise.skip", defaultValue = "false")
  private boolean skip;

  abstract void run() throws IOException, MojoFailureException;

  @Override
  public final void execute() throws MojoExecutionException, MojoFailureException {
    if (skip || project.getPackaging().equals("pom")) {
      getLog().info("Skipped");
      return;
    }
    try {
      run();
    } catch (IOException e) {
      throw new MojoExecutionException(project.getArtifactId() + ": " + e.getMessage(), e);
    }
  }

  final Path classes() {
    return Path.of(project.getBuild().getOutputDirectory());
  }

  final List<Artifact> dependencies() {
    return project.getArtifacts().stream()
        .filter(artifact -> artifact.getArtifactHandler().isAddedToClasspath())
        .filter(artifact -> !Artifact.SCOPE_TEST.equals(artifact.getScope()))
        .toList();
  }

  /** Returns the index of a jar or class folder, unless the project's own classes have mistakes. */
  final byte[] checkedIndex(Path source, List<Artifact> host)
      throws IOException, MojoFailureException {
    byte[] index;
    try (URLClassLoader loader = HostClassPath.open(filesOf(host).toList())) {
      index = PluginIndexer.index(source, loader);
    }
    List<Path> everything = Stream.concat(Stream.of(source), filesOf(dependencies())).toList();
    try (URLClassLoader loader = HostClassPath.open(everything)) {
      Origin origin = Origin.of(project.getArtifactId());
      PartIndex read = PartIndex.ownResult(index, loader, origin);
      report(Declarations.of(read.parts()));
      for (ClassWarning warning : read.warnings()) {
        if (!warning.onlyInPlugins() || !mayBeHost()) {
          getLog().warn(warning.toProblem(origin).toString());
        }
      }
      unresolvedClasses(loader)
          .problems(origin, null)
          .forEach(problem -> getLog().warn(problem.toString()));
    }
    return index;
  }

  /** Returns whether the goal is one that a host's build runs too. */
  boolean mayBeHost() {
    return false;
  }

  private UnresolvedClasses unresolvedClasses(ClassLoader loader) throws IOException {
    UnresolvedClasses unresolved =
        new UnresolvedClasses(name -> loader.getResource(TypeRef.entryOf(name)) == null);
    try (Stream<Path> files =
        Files.isDirectory(classes()) ? Files.walk(classes()) : Stream.empty()) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).sorted().toList()) {
        String name = classes().relativize(file).toString().replace(File.separatorChar, '.');
        if (!name.contains("-")) {
          unresolved.read(name.substring(0, name.lastIndexOf('.')), Files.readAllBytes(file));
        }
      }
    }
    return unresolved;
  }

  private void report(Declarations declarations) throws MojoFailureException {
    List<String> mistakes = new ArrayList<>();
    for (Problem problem : declarations.mistakes()) {
      if (problem.code().severity() == Severity.ERROR && isOwn(declarations.classOf(problem))) {
        mistakes.add(problem.toString());
      } else {
        getLog().warn(problem.toString());
      }
    }
    if (!mistakes.isEmpty()) {
      throw new MojoFailureException(
          count(mistakes.size(), "mistake")
              + " in the declarations of parts:\n\n"
              + String.join("\n\n", mistakes)
              + "\n");
    }
    getLog().info("Checked " + count(declarations.parts().size(), "part"));
  }

  /** The author cannot mend a library's part, and the plug-in may work without it. */
  private boolean isOwn(String className) {
    return Files.exists(classes().resolve(className.replace('.', '/') + ".class"));
  }

  private static Stream<Path> filesOf(List<Artifact> artifacts) {
    return artifacts.stream().map(artifact -> artifact.getFile().toPath());
  }

  private static String count(int number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
