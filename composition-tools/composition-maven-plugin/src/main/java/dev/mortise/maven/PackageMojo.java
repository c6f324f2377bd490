package dev.mortise.maven;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.mortise.internal.archive.FileNames;
import dev.mortise.internal.descriptor.Descriptor;
import dev.mortise.internal.index.IndexFile;
import dev.mortise.internal.index.JarWriter;
import dev.mortise.internal.scanning.PluginIndexer;
import dev.mortise.internal.watch.ScratchFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.zip.ZipFile;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.jspecify.annotations.Nullable;

/** Makes the project's jar a plug-in, with its id, version, runtime libraries and index. */
@Mojo(
    name = "package",
    defaultPhase = LifecyclePhase.PACKAGE,
    requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME,
    threadSafe = true)
public final class PackageMojo extends PluginMojo {
  private static final String MARK = "Packaged by Mortise";

  /** A folder that gets a copy of the plug-in, such as the one that a running host watches. */
  @Parameter(property = "mortise.copyTo")
  private @Nullable File copyTo;

  @Override
  void run() throws IOException, MojoFailureException {
    File artifact = project.getArtifact().getFile();
    if (artifact == null || !artifact.isFile()) {
      throw new MojoFailureException("There is no jar to package yet; run \"mvn package\".");
    }
    Path jar = artifact.toPath();
    Path work = Files.createDirectories(Path.of(project.getBuild().getDirectory(), "mortise"));
    Path staged = Files.createTempDirectory(work, "staged").resolve(artifact.getName());
    try {
      Libraries libraries = libraries();
      assemble(plainJar(jar, work.resolve("plain.jar")), libraries, staged);
      IndexFile.store(checkedIndex(staged, libraries.leftOut), staged);
      Descriptor plugin = readBack(staged);
      Files.move(staged, jar, REPLACE_EXISTING);
      getLog().info("Packaged the plug-in " + plugin.id() + " " + plugin.version());
      libraries.bundled.keySet().forEach(name -> getLog().info("  with " + name));
    } finally {
      Files.deleteIfExists(staged);
      Files.deleteIfExists(staged.getParent());
    }
    if (copyTo != null) {
      Path copy = Files.createDirectories(copyTo.toPath()).resolve(artifact.getName());
      Files.move(Files.copy(jar, JarWriter.partialOf(copy)), copy, ATOMIC_MOVE);
      getLog().info("Copied it to " + copy);
    }
  }

  /** The jar plugin leaves a jar alone that looks up to date, so this may meet its own result. */
  private static Path plainJar(Path jar, Path kept) throws IOException, MojoFailureException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      if (JarWriter.isSigned(zip)) {
        throw new MojoFailureException(
            jar.getFileName() + " is signed already; sign it after mortise:package.");
      }
      if (MARK.equals(zip.getComment()) && Files.exists(kept)) {
        return kept;
      }
    }
    return Files.copy(jar, kept, REPLACE_EXISTING);
  }

  private void assemble(Path plain, Libraries libraries, Path target)
      throws IOException, MojoFailureException {
    try (JarFile jar = new JarFile(plain.toFile(), false);
        JarWriter out = new JarWriter(target)) {
      out.add(JarFile.MANIFEST_NAME, complete(PluginManifest.of(jar), libraries));
      for (JarEntry entry : jar.stream().sorted(Comparator.comparing(JarEntry::getName)).toList()) {
        out.copy(jar, entry);
      }
      for (Map.Entry<String, Path> library : libraries.bundled.entrySet()) {
        if (!Files.isRegularFile(library.getValue())) {
          throw new MojoFailureException(
              "The library " + library.getValue() + " is no jar yet; run \"mvn package\".");
        }
        out.add(library.getKey(), Files.readAllBytes(library.getValue()));
      }
      out.comment(MARK);
      out.commit();
    }
  }

  /** Has the runtime read the descriptor, so that what no host would accept fails here. */
  private Descriptor readBack(Path jar) throws MojoFailureException {
    if (ScratchFiles.includes(jar) || !FileNames.isArchive(FileNames.of(jar))) {
      throw new MojoFailureException("A host ignores a file named " + jar.getFileName());
    }
    try {
      Descriptor descriptor = PluginIndexer.descriptorOf(jar);
      descriptor.warnings().forEach(warning -> getLog().warn(warning.message()));
      return descriptor;
    } catch (IOException refused) {
      throw new MojoFailureException("A host would refuse " + refused.getMessage(), refused);
    }
  }
}
