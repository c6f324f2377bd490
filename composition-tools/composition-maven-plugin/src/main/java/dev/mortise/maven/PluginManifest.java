package dev.mortise.maven;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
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

  PluginManifest(JarFile jar) throws IOException {
    manifest = new Manifest(Objects.requireNonNullElseGet(jar.getManifest(), Manifest::new));
    manifest.getMainAttributes().putIfAbsent(Attributes.Name.MANIFEST_VERSION, "1.0");
    ZipEntry entry = jar.getEntry("plugin.properties");
    if (entry != null) {
      try (InputStream in = jar.getInputStream(entry)) {
        String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
        // An editor's byte-order mark would become part of the first key.
        properties.load(new StringReader(text.replace("\ufeff", "")));
      } catch (IllegalArgumentException malformed) {
        throw new IOException("plugin.properties of " + jar.getName() + " is malformed", malformed);
      }
    }
  }

  /** Returns the id that a jar declares; null if it declares none, like any library. */
  static @Nullable String idOf(File file) throws IOException {
    try (JarFile jar = new JarFile(file, false)) {
      return new PluginManifest(jar).get("Id");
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
