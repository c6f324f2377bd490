package dev.mortise.maven;

import java.io.IOException;
import java.util.List;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** What the goals share that make the project a plug-in: its descriptor and its libraries. */
abstract class PluginMojo extends MortiseMojo {
  /** The id of the plug-in; by default what the jar declares, else the artifact's id. */
  @Parameter private @Nullable String pluginId;

  /** The version of the plug-in; by default what the jar declares, else the project's version. */
  @Parameter private @Nullable String pluginVersion;

  /** The plug-ins whose classes this one uses, such as {@code charts@[2,3), maps?}. */
  @Parameter private @Nullable String pluginDependencies;

  /** The versions of the host that the plug-in works with, such as {@code [1.2,2)}. */
  @Parameter private @Nullable String pluginRequires;

  /** Libraries to leave out with their dependencies, each as group:artifact or group:*. */
  @Parameter private List<String> hostProvides = List.of();

  final Libraries libraries() throws IOException, MojoFailureException {
    return new Libraries(dependencies(), hostProvides);
  }

  final byte[] complete(PluginManifest manifest, Libraries libraries) throws IOException {
    manifest.set("Id", pluginId, project.getArtifactId());
    manifest.set("Version", pluginVersion, project.getVersion());
    manifest.set("Requires", pluginRequires, "");
    manifest.set("Dependencies", pluginDependencies, "");
    libraries.plugins.forEach(manifest::dependOn);
    return manifest.toBytes();
  }
}
