package dev.mortise.testkit;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A plug-in jar that a test builds from source text or from compiled classes. Equal content gives
 * equal bytes. Not thread-safe. Methods that read or write files throw {@link
 * UncheckedIOException}.
 */
public final class PluginJar {
  private final List<String> sources = new ArrayList<>();
  private final List<String> compilerOptions = new ArrayList<>();
  private final List<Path> classPath = new ArrayList<>();
  private final Map<String, byte[]> visibleClasses = new HashMap<>();
  private final Map<String, byte[]> resources = new TreeMap<>();
  private final Map<String, String> manifest = new TreeMap<>();
  private @Nullable Map<String, byte[]> compiled;

  private PluginJar() {}

  /** Starts a jar from compilation units, which are compiled against the test's class path. */
  public static PluginJar ofSource(String... sources) {
    return new PluginJar().source(sources);
  }

  /** Starts a jar from compiled classes, with their nested classes. */
  public static PluginJar ofClasses(Class<?>... classes) {
    return new PluginJar().classes(classes);
  }

  /**
   * Starts a jar from all classes and resources of the class folder or jar that a class comes from,
   * such as {@code target/classes}. Its manifest is left out.
   *
   * @throws IllegalArgumentException if the class comes from neither
   */
  public static PluginJar ofProject(Class<?> anyOfItsClasses) {
    PluginJar jar = new PluginJar();
    jar.resources.putAll(ClassOrigin.entriesOf(anyOfItsClasses));
    jar.resources.remove(JarFile.MANIFEST_NAME);
    return jar;
  }

  /** Adds compilation units. One may hold several public types. */
  public PluginJar source(String... more) {
    sources.addAll(List.of(more));
    compiled = null;
    return this;
  }

  /** Adds compiled classes, with their nested classes. */
  public PluginJar classes(Class<?>... classes) {
    for (Class<?> type : classes) {
      for (Class<?> member : type.getNestHost().getNestMembers()) {
        if (member == type || member.getName().startsWith(type.getName() + "$")) {
          addClassFile(member);
        }
      }
    }
    return this;
  }

  private void addClassFile(Class<?> type) {
    String name = type.getName().replace('.', '/') + ".class";
    try (InputStream in = type.getResourceAsStream("/" + name)) {
      if (in == null) {
        throw new IllegalArgumentException(type + " has no class file");
      }
      resource(name, in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sets {@code Plugin-Id} and {@code Plugin-Version}. */
  public PluginJar id(String id, String version) {
    return manifest("Plugin-Id", id).manifest("Plugin-Version", version);
  }

  Optional<String> declaredId() {
    return Optional.ofNullable(manifest.get("Plugin-Id"));
  }

  /** Sets a main attribute of the manifest, such as {@code Plugin-Dependencies}. */
  public PluginJar manifest(String name, String value) {
    manifest.put(name, value);
    return this;
  }

  /** Adds a text entry, in UTF-8. */
  public PluginJar resource(String name, String text) {
    return resource(name, text.getBytes(StandardCharsets.UTF_8));
  }

  /** Adds an entry. It replaces a class file or the manifest of the same name. */
  public PluginJar resource(String name, byte[] bytes) {
    resources.put(name, bytes.clone());
    return this;
  }

  /** Bundles a library under {@code lib/}, and compiles against it. */
  public PluginJar library(Path jar) {
    try {
      classPath.add(jar);
      return resource("lib/" + jar.getFileName(), Files.readAllBytes(jar));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Compiles against another jar's classes without bundling them, as for a plug-in that this
   * depends on.
   */
  public PluginJar compiledAgainst(PluginJar other) {
    visibleClasses.putAll(other.visibleClasses);
    visibleClasses.putAll(other.entries());
    return this;
  }

  /** Passes options to the compiler. */
  public PluginJar compilerOptions(String... options) {
    compilerOptions.addAll(List.of(options));
    return this;
  }

  /**
   * Returns a copy of the entries by name, the manifest first.
   *
   * @throws IllegalArgumentException if the source does not compile; the message is the compiler's
   */
  public Map<String, byte[]> entries() {
    if (compiled == null) {
      compiled =
          sources.isEmpty()
              ? Map.of()
              : SourceCompiler.compile(sources, compilerOptions, classPath, visibleClasses);
    }
    Map<String, byte[]> entries = new LinkedHashMap<>();
    entries.put(JarFile.MANIFEST_NAME, manifestBytes());
    new TreeMap<>(compiled).forEach((name, bytes) -> entries.put(name, bytes.clone()));
    resources.forEach((name, bytes) -> entries.put(name, bytes.clone()));
    return entries;
  }

  private byte[] manifestBytes() {
    StringBuilder text = new StringBuilder("Manifest-Version: 1.0\r\n");
    manifest.forEach((name, value) -> text.append(name).append(": ").append(value).append("\r\n"));
    return text.append("\r\n").toString().getBytes(StandardCharsets.UTF_8);
  }

  /** Returns the jar; see {@link #entries}. */
  public byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Set<String> folders = new HashSet<>();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> entry : entries().entrySet()) {
        String name = entry.getKey();
        for (int slash = name.indexOf('/'); slash >= 0; slash = name.indexOf('/', slash + 1)) {
          if (folders.add(name.substring(0, slash + 1))) {
            zip.putNextEntry(undated(name.substring(0, slash + 1)));
          }
        }
        zip.putNextEntry(undated(name));
        zip.write(entry.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static ZipEntry undated(String name) {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
    return entry;
  }

  /**
   * Writes the jar by an atomic rename, replacing any file that is there.
   *
   * @return the file
   */
  public Path writeTo(Path file) {
    try {
      Path folder = Files.createDirectories(file.toAbsolutePath().resolveSibling("."));
      Path partial = Files.write(Files.createTempFile(folder, ".", ".tmp"), toBytes());
      return Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
