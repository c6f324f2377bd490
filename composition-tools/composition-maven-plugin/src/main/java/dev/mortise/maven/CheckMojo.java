package dev.mortise.maven;

import java.io.IOException;
import java.nio.file.Files;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Checks every declaration, and fails the build with class, member and remedy. */
@Mojo(
    name = "check",
    defaultPhase = LifecyclePhase.PROCESS_CLASSES,
    requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME,
    threadSafe = true)
public final class CheckMojo extends MortiseMojo {
  @Override
  void run() throws IOException, MojoFailureException {
    if (Files.isDirectory(classes())) {
      checkedIndex(classes(), dependencies());
    } else {
      getLog().warn("There are no compiled classes to check");
    }
  }
}
