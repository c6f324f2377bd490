package dev.mortise.tests.plugins;

import dev.mortise.testkit.PluginJar;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.jar.JarFile;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The jars that the tests drop into folders. */
final class Jars {
  private static final String IMPORTS =
      "import com.acme.api.*; import dev.mortise.*; import java.util.*;\n";

  /** Compiled once; what it says is in a resource. */
  private static final Map<String, byte[]> GREETER =
      of("""
          @Export(Greeter.class)
          public class Hello implements Greeter, AutoCloseable {
            private final String text = Text.read();
            private volatile boolean closed;
            public Hello() { if (text.endsWith("broken")) throw new IllegalStateException("no licence"); }
            public String greet() { if (closed) throw new IllegalStateException("closed"); return text; }
            public void close() { closed = true; Journal.LINES.add("closed " + text); }
          }
          class Text {
            static String read() {
              try (var in = Text.class.getResourceAsStream("/greeting.txt")) {
                return new String(in.readAllBytes(), "UTF-8");
              } catch (java.io.IOException e) { throw new java.io.UncheckedIOException(e); }
            }
          }
          """)
          .entries();

  private Jars() {}

  /** Returns a jar of classes in the package {@code plug}. */
  static PluginJar of(String source) {
    return in("plug", source);
  }

  static PluginJar in(String packageName, String source) {
    return PluginJar.ofSource(unit(packageName, source));
  }

  static String unit(String packageName, String source) {
    return "package " + packageName + "; " + IMPORTS + source;
  }

  /**
   * Returns a jar with no descriptor, whose greeter says a text; one that ends in "broken" throws.
   */
  static PluginJar saying(String text) {
    PluginJar jar = PluginJar.ofSource();
    GREETER.forEach(
        (name, bytes) -> {
          if (name.endsWith(".class")) {
            jar.resource(name, bytes);
          }
        });
    return jar.resource("greeting.txt", text);
  }

  /** Returns a plug-in whose greeter says its id and version. */
  static PluginJar greeter(String id, String version) {
    return saying(id + " " + version).id(id, version);
  }

  static PluginJar dependent(String id, String version, String dependencies) {
    return greeter(id, version).manifest("Plugin-Dependencies", dependencies);
  }

  /** Returns a jar whose greeter runs some statements. */
  static PluginJar running(String statements, String otherClasses) {
    return of(
        "@Export(Greeter.class) public class Runner implements Greeter { public String greet() { try { "
            + statements
            + " } catch (Exception e) { throw new IllegalStateException(e); } } }\n"
            + otherClasses);
  }

  /** Returns the entries of a jar, but for its manifest, under other names. */
  static Map<String, byte[]> renamed(PluginJar jar, UnaryOperator<String> rename) {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    jar.entries()
        .forEach(
            (name, bytes) -> {
              if (!name.equals(JarFile.MANIFEST_NAME)) {
                entries.put(rename.apply(name), bytes);
              }
            });
    return entries;
  }

  /** Packs entries uncompressed and with no folders, so that their bytes and sizes are known. */
  static byte[] stored(Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> each : entries.entrySet()) {
        CRC32 crc = new CRC32();
        crc.update(each.getValue());
        ZipEntry entry = new ZipEntry(each.getKey());
        entry.setMethod(ZipEntry.STORED);
        entry.setSize(each.getValue().length);
        entry.setCrc(crc.getValue());
        entry.setTime(1_000_000_000_000L);
        zip.putNextEntry(entry);
        zip.write(each.getValue());
      }
    }
    return bytes.toByteArray();
  }

  static void unpack(Map<String, byte[]> entries, Path folder) throws IOException {
    for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
      Path file = folder.resolve(entry.getKey());
      Files.createDirectories(file.getParent());
      Files.write(file, entry.getValue());
    }
  }

  /** Returns a folder that the build has filled with a published library. */
  static Path library(String name) {
    return Path.of(System.getProperty("libraries", "target/libraries"), name);
  }

  static Path locationOf(Class<?> type) {
    return Path.of(URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()));
  }
}
