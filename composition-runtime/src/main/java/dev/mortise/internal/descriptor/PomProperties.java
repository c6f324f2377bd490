package dev.mortise.internal.descriptor;

import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.archive.DescriptorText;
import dev.mortise.internal.archive.Jar;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;

/** Reads the id and version that Maven leaves in a jar. */
final class PomProperties {
  private static final String FOLDER = "META-INF/maven/";

  private PomProperties() {}

  /**
   * Returns them as {@code plugin.properties} spells them. A shaded jar has its libraries' files
   * too, or only those, and two plug-ins must not take the id of a library that both bundle.
   */
  static Map<String, String> of(Jar jar, String namedId) throws BadPlugin, IOException {
    List<String> poms = new ArrayList<>();
    String chosen = null;
    for (String name : jar.otherNames) {
      if (name.startsWith(FOLDER) && name.endsWith("/pom.properties")) {
        poms.add(name);
        chosen = name.endsWith("/" + namedId + "/pom.properties") ? name : chosen;
      }
    }
    if (chosen == null && poms.size() == 1 && !isOfLibrary(poms.get(0), jar)) {
      chosen = poms.get(0);
    }
    ZipEntry entry = chosen == null ? null : jar.find(chosen);
    if (entry == null) {
      return Map.of();
    }
    Map<String, String> pom =
        DescriptorText.normalised(DescriptorText.properties("pom.properties", jar.readText(entry)));
    return Map.of(
        "plugin.id",
        pom.getOrDefault("artifactid", ""),
        "plugin.version",
        pom.getOrDefault("version", ""));
  }

  /** Returns whether the jar has classes both within the file's organization and outside it. */
  private static boolean isOfLibrary(String pom, Jar jar) {
    String group = pom.substring(FOLDER.length()).replace('.', '/');
    String organization = group.substring(0, group.indexOf('/', group.indexOf('/') + 1) + 1);
    boolean within = false;
    boolean outside = false;
    for (String name : jar.names()) {
      if (name.endsWith(".class") && !name.startsWith("META-INF/") && name.contains("/")) {
        within |= name.startsWith(organization);
        outside |= !name.startsWith(organization);
      }
    }
    return within && outside;
  }
}
