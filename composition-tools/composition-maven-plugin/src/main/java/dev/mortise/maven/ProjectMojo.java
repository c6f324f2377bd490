package dev.mortise.maven;

import dev.mortise.internal.archive.ProjectOutput;
import dev.mortise.internal.index.JarWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Writes down the descriptor and the libraries, for a host that runs the project unpackaged. */
@Mojo(
    name = "project",
    defaultPhase = LifecyclePhase.PROCESS_RESOURCES,
    requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME,
    threadSafe = true)
public final class ProjectMojo extends PluginMojo {
  @Override
  void run() throws IOException, MojoFailureException {
    Libraries libraries = libraries();
    Path folder =
        Files.createDirectories(
            Path.of(project.getBuild().getDirectory(), ProjectOutput.DESCRIPTION));
    StringBuilder list = new StringBuilder(ProjectOutput.FORMAT + "\n");
    libraries
        .bundled
        .values()
        .forEach(library -> list.append(library.toAbsolutePath()).append('\n'));
    write(
        folder.resolve(ProjectOutput.LIBRARIES), list.toString().getBytes(StandardCharsets.UTF_8));
    write(
        folder.resolve(ProjectOutput.MANIFEST),
        complete(PluginManifest.ofFolder(classes()), libraries));
  }

  /** A host is watching, so it is shown no half of a file, and no change where there is none. */
  private static void write(Path file, byte[] content) throws IOException {
    if (!Files.exists(file) || !Arrays.equals(Files.readAllBytes(file), content)) {
      Files.move(
          Files.write(JarWriter.partialOf(file), content), file, StandardCopyOption.ATOMIC_MOVE);
    }
  }
}
