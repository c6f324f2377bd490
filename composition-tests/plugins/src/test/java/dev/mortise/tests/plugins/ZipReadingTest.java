package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Mortise's reader of zips sees what the JDK's sees. */
class ZipReadingTest extends HostFixture {
  private static Map<String, byte[]> content(int more) {
    Random random = new Random(7);
    Map<String, byte[]> entries = new LinkedHashMap<>(Jars.saying("hi").entries());
    for (int size : List.of(0, 1, 29, 30, 65_535, 65_536, 65_537, 1_200_000)) {
      byte[] noise = new byte[size];
      random.nextBytes(noise);
      entries.put("noise/" + size, noise);
      entries.put("zeros/\u00e9" + size, new byte[size]);
    }
    entries.put("Aa", new byte[] {1});
    entries.put("BB", new byte[] {2});
    for (int i = 0; i < more; i++) {
      entries.put("more/" + i, new byte[0]);
    }
    return entries;
  }

  private static byte[] deflated(Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setComment("a comment");
      for (Map.Entry<String, byte[]> each : entries.entrySet()) {
        ZipEntry entry = new ZipEntry(each.getKey());
        entry.setComment("its comment");
        entry.setExtra(Arrays.copyOf(new byte[] {9, 9, 96, 0}, entries.size() > 100 ? 0 : 100));
        zip.putNextEntry(entry);
        zip.write(each.getValue());
      }
    }
    return bytes.toByteArray();
  }

  private byte[] zip(String form) throws IOException {
    return switch (form) {
      case "stored" -> Jars.stored(content(0));
      case "deflated" -> deflated(content(0));
      case "many" -> deflated(content(66_000));
      case "undercounted" -> {
        byte[] zip = deflated(content(0));
        int end = zip.length - "a comment".length() - 22;
        zip[end + 8] = 1;
        zip[end + 10] = 1;
        yield zip;
      }
      case "script" ->
          ("#!/bin/sh\n" + new String(deflated(content(0)), StandardCharsets.ISO_8859_1))
              .getBytes(StandardCharsets.ISO_8859_1);
      default -> {
        Path file = temp.resolve("64.zip");
        try (FileSystem zip =
            FileSystems.newFileSystem(file, Map.of("create", "true", "forceZIP64End", "true"))) {
          Jars.unpack(content(0), zip.getPath("/"));
        }
        yield Files.readAllBytes(file);
      }
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"stored", "deflated", "many", "undercounted", "script", "zip64"})
  void eachEntryIsTheSameAtTheTopAndInALibrary(String form) throws IOException {
    byte[] zip = zip(form);
    Path plain = put("top.jar", zip);
    put("in-place.jar", Jars.stored(Map.of("lib/a.jar", zip)));
    put("unpacked.jar", deflated(Map.of("lib/a.jar", zip)));
    start();

    assertThat(greetings()).containsExactly("hi", "hi", "hi");
    try (ZipFile jdk = new ZipFile(plain.toFile())) {
      for (ZipEntry entry :
          jdk.stream()
              .filter(each -> !each.getName().matches("more/.{1,4}|more/[1-5].*|.*MANIFEST.MF|.*/"))
              .limit(50)
              .toList()) {
        for (String id : List.of("top", "in-place", "unpacked")) {
          try (InputStream own = catalog.resource(id, entry.getName()).orElseThrow().openStream()) {
            assertThat(own.available()).isEqualTo(entry.getSize());
            assertThat(
                    Arrays.mismatch(own.readAllBytes(), jdk.getInputStream(entry).readAllBytes()))
                .as("%s of %s", entry, id)
                .isNegative();
          }
        }
      }
    }
  }

  @Test
  void aStoredLibraryGetsAFileOfItsOwnOnlyWhenItIsUsed() throws IOException {
    put(
        "p.jar",
        Jars.stored(
            Map.of(
                "lib/used.jar",
                Jars.saying("hi").toBytes(),
                "lib/idle.jar",
                Jars.in("idle", "class Idle {}").toBytes())));
    start();
    assertThat(copiesIn(work)).hasSize(1);

    assertThat(greeting()).isEqualTo("hi");
    assertThat(copiesIn(work)).hasSize(2);
  }

  @Test
  void itsClassesLoadEvenIfThatFileCannotBeWritten() throws IOException {
    put("p.jar", Jars.stored(Map.of("lib/used.jar", Jars.saying("hi").toBytes())));
    start();
    deleteTree(work);
    Files.createFile(work);

    assertThat(greeting()).isEqualTo("hi");
  }
}
