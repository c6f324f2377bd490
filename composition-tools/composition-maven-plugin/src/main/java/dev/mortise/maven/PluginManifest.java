package dev.mortise.maven;

import dev.mortise.internal.archive.ProjectOutput;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Properties;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/** The manifest of a plug-in. It keeps what the jar says of itself, unless told otherwise. */
final class PluginManifest {
  private final Manifest manifest;
  private final Properties properties = new Properties();

  private PluginManifest(@Nullable Manifest own, byte[] pluginProperties, Object source)
      throws IOException {
    manifest = own == null ? new Manifest() : new Manifest(own);
    manifest.getMainAttributes().putIfAbsent(Attributes.Name.MANIFEST_VERSION, "1.0");
    try {
      // An editor's byte-order mark would become part of the first key.
      properties.load(
          new StringReader(
              new String(pluginProperties, StandardCharsets.UTF_8).replace("\ufeff", "")));
    } catch (IllegalArgumentException malformed) {
      throw new IOException("plugin.properties of " + source + " is malformed", malformed);
    }
  }

  static PluginManifest of(JarFile jar) throws IOException {
    ZipEntry entry = jar.getEntry("plugin.properties");
    try (InputStream in =
        entry == null ? InputStream.nullInputStream() : jar.getInputStream(entry)) {
      return new PluginManifest(jar.getManifest(), in.readAllBytes(), jar.getName());
    }
  }

  static PluginManifest ofFolder(Path classes) throws IOException {
    return of(classes.resolve(JarFile.MANIFEST_NAME), classes);
  }

  private static PluginManifest of(Path manifest, Path classes) throws IOException {
    return new PluginManifest(
        new Manifest(new ByteArrayInputStream(contentOf(manifest))),
        contentOf(classes.resolve("plugin.properties")),
        classes);
  }

  private static byte[] contentOf(Path file) throws IOException {
    return Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
  }

  /** Returns the id that a jar declares; null if it declares none, like any library. */
  static @Nullable String idOf(File file) throws IOException {
    if (!file.isFile()) {
      // A module of the same build that is not packaged yet.
      return of(
              file.toPath()
                  .resolveSibling(ProjectOutput.DESCRIPTION)
                  .resolve(ProjectOutput.MANIFEST),
              file.toPath())
          .get("Id");
    }
    try (JarFile jar = new JarFile(file, false)) {
      return of(jar).get("Id");
    } catch (IOException e) {
      throw new IOException(file + " cannot be read: " + e.getMessage(), e);
    }
  }

  @Nullable String get(String key) {
    String value = manifest.getMainAttributes().getValue("Plugin-" + key);
    return value != null ? value : properties.getProperty("plugin." + key.toLowerCase(Locale.ROOT));
  }

  /** Sets an attribute to what is configured, else to what the jar says, else to the fallback. */
  void set(String key, @Nullable String configured, String fallback) {
    String value = configured != null ? configured : Objects.requireNonNullElse(get(key), fallback);
    if (!value.isBlank()) {
      // A value in a POM may run over several lines.
      manifest.getMainAttributes().putValue("Plugin-" + key, value.strip().replaceAll("\\s+", " "));
    }
  }

  /** Adds a plug-in to the dependencies, unless it is named there. */
  void dependOn(String id, boolean optional) {
    String named = Objects.requireNonNullElse(get("Dependencies"), "");
    if (Arrays.stream(named.split(",", -1))
        .noneMatch(item -> item.split("[@?]", -1)[0].strip().equals(id))) {
      set("Dependencies", (named.isBlank() ? "" : named + ", ") + id + (optional ? "?" : ""), "");
    }
  }

  byte[] toBytes() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    manifest.write(bytes);
    return bytes.toByteArray();
  }
}
