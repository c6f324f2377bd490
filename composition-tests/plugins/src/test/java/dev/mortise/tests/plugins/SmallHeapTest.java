package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

/** No jar within the limits exhausts a heap of 128 MiB, and real libraries fit into it. */
class SmallHeapTest extends HostFixture {
  /** Prints what runs, and the code of each problem. */
  static final class SmallHost {
    private SmallHost() {}

    public static void main(String[] args) {
      try (var plugins =
              DirectoryCatalog.builder(Path.of(args[0])).services(Runnable.class).build();
          var host = CompositionContainer.of(plugins)) {
        host.getAll(Greeter.class).forEach(greeter -> System.out.println("> " + greeter.greet()));
        host.report()
            .problems()
            .forEach(
                problem ->
                    System.out.println("> " + problem.subject() + " " + problem.code().id()));
      }
    }
  }

  private void write(String file, int count, IntFunction<String> name, IntFunction<byte[]> content)
      throws IOException {
    try (ZipOutputStream zip =
        new ZipOutputStream(
            new BufferedOutputStream(Files.newOutputStream(folder.resolve(file))))) {
      zip.setLevel(1);
      for (int i = 0; i < count; i++) {
        zip.putNextEntry(new ZipEntry(name.apply(i)));
        zip.write(content.apply(i));
      }
    }
  }

  private static byte[] lines(IntFunction<String> line) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; text.length() < 1_040_000; i++) {
      text.append(line.apply(i)).append('\n');
    }
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }

  /** Returns a class that refers to some fields, which share a name that is as long as can be. */
  private static byte[] classWith(String name, String superclass, int fields) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeLong(0xcafebabe0000003dL);
      out.writeShort(6 + 3 * fields);
      for (String text : List.of(name, superclass, "f".repeat(fields > 0 ? 65_000 : 1))) {
        out.writeByte(1);
        out.writeUTF(text);
      }
      out.write(new byte[] {7, 0, 1, 7, 0, 2});
      for (int i = 0; i < fields; i++) {
        out.writeByte(1);
        out.writeUTF("Lt" + i + ";");
        out.write(new byte[] {12, 0, 3});
        out.writeShort(6 + 3 * i);
        out.write(new byte[] {9, 0, 5});
        out.writeShort(7 + 3 * i);
      }
      out.write(new byte[] {0, 0x21, 0, 4, 0, 5, 0, 0, 0, 0, 0, 0, 0, 0});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @Test
  void largeJarsAreRefusedByNameAndTheirNeighboursRun() throws Exception {
    byte[] huge = ByteBuffer.allocate(60 << 20).putInt(0xcafebabe).array();
    String part =
        new String(
            Jars.of("@Export class P00000 {}").entries().get("plug/P00000.class"),
            StandardCharsets.ISO_8859_1);
    byte[] manifest = Jars.stored(Map.of("META-INF/MANIFEST.MF", lines(i -> "k" + i + ": v")));
    write("class.jar", 1, i -> "d/A.class", i -> huge);
    write("entries.jar", 300_000, i -> "e/" + i, i -> new byte[0]);
    write("index.jar", 1, i -> "META-INF/mortise/parts.idx", i -> huge);
    write("manifests.jar", 40, i -> "lib/" + i + ".jar", i -> manifest);
    write("names.jar", 1_500, i -> i + "n".repeat(60_000), i -> new byte[0]);
    write(
        "parts.jar",
        40_000,
        "plug/P%05d.class"::formatted,
        i -> part.replace("P00000", "P%05d".formatted(i)).getBytes(StandardCharsets.ISO_8859_1));
    write(
        "providers.jar", 1, i -> "META-INF/services/java.lang.Runnable", i -> lines(n -> "p" + n));
    write("settings.jar", 1, i -> "plugin.properties", i -> lines(n -> Integer.toString(n, 36)));
    write(
        "supertypes.jar",
        2_500,
        i -> "s/S" + i + ".class",
        i -> classWith("s/S" + i, i + "s".repeat(60_000), 0));
    // A class that the host has too makes Mortise read what the plug-in's code uses.
    PluginJar references =
        Jars.saying("references").source("package org.assertj.core.api; public class Fail {}");
    for (int i = 0; i < 60; i++) {
      references.resource(
          "plug/R" + i + ".class", classWith("plug/R" + i, "host/Base" + i, i == 0 ? 20_000 : 50));
    }
    put("references.jar", references);
    PluginJar real = Jars.saying("real");
    for (String library : List.of("kotlin", "jackson-2.22.4", "h2")) {
      Stream.of(Jars.library(library).toFile().listFiles((parent, name) -> name.endsWith(".jar")))
          .forEach(jar -> real.library(jar.toPath()));
    }
    put("real.jar", real);

    // The flag ends the JVM at an OutOfMemoryError, even at one that would be caught.
    try (Fork host =
        Fork.java(
            temp,
            Map.of(),
            "-Xmx128m",
            "-XX:+ExitOnOutOfMemoryError",
            SmallHost.class.getName(),
            folder)) {
      assertThat(host.finish(PATIENCE).lines().filter(line -> line.startsWith("> ")))
          .containsExactlyInAnyOrder(
              "> real",
              "> references",
              "> supertypes.jar plugin-too-large",
              "> class.jar plugin-too-large",
              "> entries.jar plugin-too-large",
              "> index.jar empty-plugin",
              "> manifests.jar plugin-too-large",
              "> names.jar plugin-too-large",
              "> parts.jar plugin-too-large",
              "> providers.jar plugin-too-large",
              "> settings.jar empty-plugin");
    }
  }
}
