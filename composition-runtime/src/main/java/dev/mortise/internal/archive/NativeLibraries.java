package dev.mortise.internal.archive;

import dev.mortise.internal.logging.Log;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/**
 * The native libraries of a plug-in, unpacked for one loader. The JVM gives a file to one loader
 * only, so each has copies of its own.
 */
public final class NativeLibraries {
  private static final Pattern NATIVE =
      Pattern.compile("(?i).*\\.(so(\\.[\\d.]+)?|dll|dylib|jnilib)");

  /** The names by which folders call each system, and each processor. */
  private static final List<String> SYSTEMS =
      List.of(
          "linux",
          "mac(osx?)?|darwin|osx",
          "win(dows)?",
          "freebsd",
          "openbsd",
          "netbsd",
          "sunos|solaris",
          "aix",
          "android");

  private static final List<String> PROCESSORS =
      List.of(
          "amd64|x86.64|x64",
          "aarch64|arm64",
          "x86(?!.64)|i[3-6]86",
          "arm(v|hf|el)?(?!64)",
          "ppc",
          "s390x?",
          "riscv",
          "sparcv?",
          "loongarch",
          "mips(el)?");

  /** The CRC that each file name had when it was first unpacked in this JVM. */
  private static final Map<String, Long> FIRST_COPIES = new ConcurrentHashMap<>();

  private final PluginArchive archive;
  private final Origin origin;
  private final Map<String, Path> folders = new HashMap<>();

  public NativeLibraries(PluginArchive archive, Origin origin) {
    this.origin = origin;
    this.archive = archive;
  }

  /** Returns the file for {@link System#loadLibrary}, or null if the plug-in has none. */
  public synchronized @Nullable Path find(String library) throws IOException {
    String fileName = System.mapLibraryName(library);
    String entry =
        archive.root().otherNames.stream()
            .filter(
                name ->
                    name.equals(folderOf(name) + fileName)
                        && Layout.isBesideLibraries(name)
                        && fitOf(folderOf(name)) >= 0)
            .min(
                Comparator.comparing((String name) -> -fitOf(folderOf(name)))
                    .thenComparing(String::length)
                    .thenComparing(Comparator.naturalOrder()))
            .orElse(null);
    if (entry == null) {
      return null;
    }
    Path folder = folders.get(folderOf(entry));
    if (folder == null || !Files.exists(folder.resolve(fileName))) {
      if (folder != null) {
        PrivateFolder.delete(folder.toFile());
      }
      folder = archive.folder.newFolder();
      folders.put(folderOf(entry), folder);
      unpack(folderOf(entry), folder, fileName);
    }
    return folder.resolve(fileName);
  }

  /** A library may need its neighbours, which it finds by their names. */
  private void unpack(String from, Path to, String wanted) throws IOException {
    Jar root = archive.root();
    for (String name : root.otherNames) {
      ZipEntry entry =
          folderOf(name).equals(from) && NATIVE.matcher(name).matches() ? root.find(name) : null;
      if (entry != null) {
        warnIfOutdated(name.substring(from.length()), entry.getCrc(), wanted);
        try (OutputStream out =
            WorkFile.open(to.resolve(name.substring(from.length())), archive.folder)) {
          root.copy(entry, out, new byte[1 << 16]);
        } catch (InvalidPathException unwritableHere) {
          // No library can ask for a file that this system cannot name.
        }
      }
    }
  }

  private static String folderOf(String name) {
    return name.substring(0, name.lastIndexOf('/') + 1);
  }

  /** The system's linker serves a library's needs by name, from what it has loaded before. */
  private void warnIfOutdated(String fileName, long crc, String wanted) {
    Long first = FIRST_COPIES.putIfAbsent(fileName, crc);
    if (first != null && first != crc && !fileName.equals(wanted)) {
      Log.problem(
          Problem.builder(
                  ProblemCode.LIBRARY_CONFLICT,
                  origin.location(),
                  "Its "
                      + fileName
                      + " differs from one that this JVM has had. If "
                      + wanted
                      + " needs it, the system may go on using the earlier one. Put a version into its name, link it statically, or restart the host.")
              .origin(origin)
              .build());
    }
  }

  /** Returns how well a folder's name fits this machine; less than 0 if it is for another. */
  private static int fitOf(String folder) {
    return fit(folder, SYSTEMS, "os.name") + fit(folder, PROCESSORS, "os.arch");
  }

  private static int fit(String folder, List<String> kinds, String property) {
    List<String> named = kinds.stream().filter(kind -> names(folder, kind)).toList();
    return named.isEmpty()
        ? 0
        : named.stream().anyMatch(kind -> names(System.getProperty(property, ""), kind)) ? 1 : -2;
  }

  private static boolean names(String text, String kind) {
    return Pattern.compile("(?i)(?<![a-z])(" + kind + ")(?![a-z])").matcher(text).find();
  }

  public synchronized void delete() {
    folders.values().forEach(folder -> PrivateFolder.delete(folder.toFile()));
  }
}
