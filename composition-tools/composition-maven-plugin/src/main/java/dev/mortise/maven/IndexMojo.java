package dev.mortise.maven;

import dev.mortise.internal.index.IndexFile;
import java.io.IOException;
import java.nio.file.Files;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Checks every declaration, and writes the index among the compiled classes. */
@Mojo(
    name = "index",
    defaultPhase = LifecyclePhase.PROCESS_CLASSES,
    requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME,
    threadSafe = true)
public final class IndexMojo extends MortiseMojo {
  @Override
  void run() throws IOException, MojoFailureException {
    if (Files.isDirectory(classes())) {
      IndexFile.store(checkedIndex(classes(), dependencies()), classes());
    } else {
      getLog().warn("There are no compiled classes to index");
    }
  }

  @Override
  boolean mayBeHost() {
    return true;
  }
}
