package dev.mortise.maven;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.plugin.MojoFailureException;

/** Sorts a project's dependencies into those that the plug-in bundles and those that it finds. */
final class Libraries {
  private static final List<String> IN_EVERY_HOST =
      List.of(
          "dev.mortise:composition-api",
          "dev.mortise:composition-runtime",
          "dev.mortise:composition-di-bridge",
          "jakarta.inject:jakarta.inject-api",
          "org.slf4j:slf4j-api");

  /** The jars to bundle, by entry name. */
  final Map<String, Path> bundled = new TreeMap<>();

  /** What the host or another plug-in supplies. */
  final List<Artifact> leftOut = new ArrayList<>();

  /** The direct dependencies that are plug-ins: their ids, and whether each is optional. */
  final Map<String, Boolean> plugins = new TreeMap<>();

  Libraries(List<Artifact> dependencies, List<String> hostProvides)
      throws IOException, MojoFailureException {
    Set<String> supplied = new HashSet<>(IN_EVERY_HOST);
    for (String coordinates : hostProvides) {
      if (coordinates == null || !coordinates.matches("[^:*\\s]+:([^:*\\s]+|\\*)")) {
        throw new MojoFailureException(
            "hostProvides has \"" + coordinates + "\"; write group:artifact or group:*");
      }
      supplied.add(coordinates);
    }
    for (Artifact artifact : dependencies) {
      String id = PluginManifest.idOf(artifact.getFile());
      if (id != null) {
        supplied.add(artifact.getGroupId() + ":" + artifact.getArtifactId());
        if (trailOf(artifact).size() == 1) {
          plugins.put(id, artifact.isOptional());
        }
      }
    }
    for (Artifact artifact : dependencies) {
      if (isNeededAtRunTime(artifact) && !comesThrough(supplied, artifact)) {
        bundle(artifact);
      } else {
        leftOut.add(artifact);
      }
    }
  }

  private static boolean isNeededAtRunTime(Artifact artifact) {
    return Artifact.SCOPE_COMPILE.equals(artifact.getScope())
        || Artifact.SCOPE_RUNTIME.equals(artifact.getScope());
  }

  private static boolean comesThrough(Set<String> supplied, Artifact artifact) {
    return trailOf(artifact).stream()
        .map(id -> id.split(":", -1))
        .anyMatch(id -> supplied.contains(id[0] + ":" + id[1]) || supplied.contains(id[0] + ":*"));
  }

  /** Returns the way from a direct dependency down to the artifact itself. */
  private static List<String> trailOf(Artifact artifact) {
    List<String> trail = artifact.getDependencyTrail();
    return trail == null ? List.of(artifact.getId()) : trail.subList(1, trail.size());
  }

  private void bundle(Artifact artifact) {
    String name =
        artifact.getArtifactId()
            + "-"
            + artifact.getBaseVersion()
            + (artifact.hasClassifier() ? "-" + artifact.getClassifier() : "")
            + ".jar";
    String group = bundled.containsKey("lib/" + name) ? artifact.getGroupId() + "-" : "";
    bundled.put("lib/" + group + name, artifact.getFile().toPath());
  }
}
