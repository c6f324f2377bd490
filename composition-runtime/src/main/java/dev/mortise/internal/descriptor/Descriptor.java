package dev.mortise.internal.descriptor;

import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.archive.DescriptorText;
import dev.mortise.internal.archive.FileNames;
import dev.mortise.internal.archive.Jar;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.index.Fingerprint;
import dev.mortise.internal.model.Fault;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/**
 * What a plug-in says of itself.
 *
 * @param version empty if it gives none
 * @param requires the versions of the host that it works with; null for any
 * @param entries the keys of its manifest and its plugin.properties, as written
 * @param warnings what is likely not read as its author meant
 */
public record Descriptor(
    String id,
    String version,
    List<Dependency> dependencies,
    @Nullable VersionRange requires,
    Map<String, String> entries,
    List<Fault> warnings) {
  /** The format of descriptors that this release reads. One that names none is of format 1. */
  private static final String FORMAT = "1";

  private static final int LONGEST_VALUE = 10_000;

  /**
   * Another plug-in whose classes this one uses.
   *
   * @param range null for any version
   */
  public record Dependency(String id, boolean optional, @Nullable VersionRange range) {
    public boolean accepts(Descriptor other) {
      return range == null || range.contains(other.version);
    }
  }

  /** Takes each of id and version from the first place that has it. */
  public static Descriptor of(PluginArchive archive, String fileName)
      throws BadPlugin, IOException {
    return of(archive, ofFileName(fileName));
  }

  /** The same, where the last place is another descriptor. */
  public static Descriptor of(PluginArchive archive, Descriptor named)
      throws BadPlugin, IOException {
    Map<String, String> values = new HashMap<>();
    Map<String, String> entries = new LinkedHashMap<>();
    List<Fault> warnings = new ArrayList<>(0);
    for (Jar jar : ownJars(archive, named.id)) {
      takeWritten(jar.manifestAsWritten(), entries, values);
      ZipEntry properties = jar.find("plugin.properties");
      if (properties != null) {
        Map<String, String> written =
            DescriptorText.properties("plugin.properties", jar.readText(properties));
        Map<String, String> own = new HashMap<>();
        take(DescriptorText.normalised(written), own);
        warnOfDifferences(values, own, warnings);
        takeWritten(written, entries, values);
      }
    }
    if (!values.getOrDefault("format", FORMAT).equals(FORMAT)) {
      throw BadPlugin.damaged(
          "Its descriptor is of format "
              + values.get("format")
              + ", but this release of Mortise reads format "
              + FORMAT
              + ".");
    }
    if (!values.containsKey("id") || !values.containsKey("version")) {
      take(PomProperties.of(archive.root(), named.id), values);
    }
    warnOfValues(values, warnings);
    String requires = values.get("requires");
    return new Descriptor(
        values.getOrDefault("id", named.id),
        values.getOrDefault("version", named.version),
        dependencies(values.getOrDefault("dependencies", "")),
        requires == null ? null : VersionRange.parse(requires, true),
        Collections.unmodifiableMap(entries),
        warnings);
  }

  private static void warnOfDifferences(
      Map<String, String> counting, Map<String, String> properties, List<Fault> warnings) {
    for (String key : new TreeSet<>(properties.keySet())) {
      String first = counting.get(key);
      String second = properties.getOrDefault(key, "");
      if (first != null
          && !key.equals("class")
          && !first.replace(" ", "").equals(second.replace(" ", ""))) {
        warnings.add(
            new Fault(
                ProblemCode.SUSPECT_DESCRIPTOR,
                "Its manifest gives \""
                    + first
                    + "\" as its "
                    + key
                    + ", and plugin.properties \""
                    + second
                    + "\". The first counts, where PF4J takes the second; keep one."));
      }
    }
  }

  private static void warnOfValues(Map<String, String> values, List<Fault> warnings) {
    for (String key : List.of("id", "version")) {
      String value = values.getOrDefault(key, "");
      if (value.indexOf('#') > 0) {
        warnings.add(
            new Fault(
                ProblemCode.SUSPECT_DESCRIPTOR,
                "Its "
                    + key
                    + " is \""
                    + value
                    + "\", all of it: a # starts no comment after a value. Move the comment to a line of its own in plugin.properties, or delete it."));
      }
    }
    String lifecycle = values.getOrDefault("class", "org.pf4j.Plugin");
    if (!lifecycle.equals("org.pf4j.Plugin")) {
      warnings.add(
          new Fault(
              ProblemCode.IGNORED_DECLARATION,
              "Plugin-Class has no effect, so start() and stop() of "
                  + lifecycle
                  + " are never called. Move their work to the constructor and close() of an @Eager part, and delete the key."));
    }
  }

  /** Reads a name such as {@code shop-2.1.jar}. */
  public static Descriptor ofFileName(String fileName) {
    String name =
        DescriptorText.composed(
            FileNames.isArchive(fileName)
                ? fileName.substring(0, fileName.length() - 4)
                : fileName);
    for (int dash = name.indexOf('-', 1); dash > 0; dash = name.indexOf('-', dash + 1)) {
      int start = dash + (name.startsWith("v", dash + 1) ? 2 : 1);
      int end = start;
      while (end < name.length() && name.charAt(end) >= '0' && name.charAt(end) <= '9') {
        end++;
      }
      // Digits that run into a word, as in viewer-3d, are part of the id.
      if (end > start && (end == name.length() || !Character.isLetter(name.charAt(end)))) {
        return new Descriptor(
            name.substring(0, dash), name.substring(start), List.of(), null, Map.of(), List.of());
      }
    }
    return ofId(name);
  }

  public static Descriptor ofId(String id) {
    return new Descriptor(id, "", List.of(), null, Map.of(), List.of());
  }

  /** Returns the jars that may hold the descriptor. In a mere folder of jars, one of them may. */
  private static List<Jar> ownJars(PluginArchive archive, String folderName) throws IOException {
    int root = archive.jars.indexOf(archive.root());
    List<Jar> jars = new ArrayList<>(archive.jars.subList(0, root));
    jars.add(0, archive.root());
    if (root == 0
        && archive.jars.size() > 1
        && !archive.root().hasPlainClass()
        && archive.root().otherNames.stream()
            .allMatch(
                name ->
                    Fingerprint.isJar(name)
                        || !(name.endsWith(".class")
                            || name.equals("plugin.properties")
                            || name.equals(Jar.MANIFEST)))) {
      for (Jar library : archive.jars.subList(1, archive.jars.size())) {
        String id = library.manifest().get("plugin-id");
        if (id != null || library.has("plugin.properties")) {
          jars.add(folderName.equals(id) ? 1 : jars.size(), library);
        }
      }
      return jars.subList(0, Math.min(2, jars.size()));
    }
    return jars;
  }

  private static void takeWritten(
      Map<String, String> source, Map<String, String> entries, Map<String, String> values)
      throws BadPlugin {
    for (Map.Entry<String, String> entry : source.entrySet()) {
      entries.putIfAbsent(entry.getKey(), entry.getValue());
    }
    take(DescriptorText.normalised(source), values);
  }

  /** Either file may use the other's spelling of a key. */
  private static void take(Map<String, String> source, Map<String, String> values)
      throws BadPlugin {
    for (String key : List.of("id", "version", "dependencies", "requires", "format", "class")) {
      String value = source.getOrDefault("plugin-" + key, source.getOrDefault("plugin." + key, ""));
      if (value.length() > LONGEST_VALUE) {
        throw BadPlugin.damaged(
            "Its descriptor gives more than " + LONGEST_VALUE + " characters as its " + key + ".");
      }
      if (!value.isEmpty()) {
        values.putIfAbsent(key, DescriptorText.composed(value));
      }
    }
  }

  private static List<Dependency> dependencies(String text) throws BadPlugin {
    List<Dependency> dependencies = new ArrayList<>();
    int start = 0;
    boolean inRange = false;
    for (int i = 0; i <= text.length(); i++) {
      char c = i == text.length() ? ',' : text.charAt(i);
      inRange = c == '[' || c == '(' || (inRange && c != ']' && c != ')');
      if (c == ','
          && (i == text.length() || (!inRange && !continuesRange(text.substring(i + 1).strip())))) {
        String item = text.substring(start, i).strip();
        if (!item.isEmpty()) {
          dependencies.add(dependency(item));
        }
        start = i + 1;
      }
    }
    return dependencies;
  }

  /** A comma also separates two intervals, or two comparisons, of one range. */
  private static boolean continuesRange(String rest) {
    return !rest.isEmpty() && "[(<>=!".indexOf(rest.charAt(0)) >= 0;
  }

  private static Dependency dependency(String item) throws BadPlugin {
    String plain = item.replace("?", "");
    int at = plain.indexOf('@');
    String id = (at < 0 ? plain : plain.substring(0, at)).strip();
    if (id.isEmpty()) {
      throw BadPlugin.damaged("Its dependency \"" + item + "\" has no id.");
    }
    return new Dependency(
        id,
        item.contains("?"),
        at < 0 || plain.substring(at + 1).isBlank()
            ? null
            : VersionRange.parse(plain.substring(at + 1), false));
  }
}
