package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.archive.Limits;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.archive.Trust;
import dev.mortise.internal.classloading.Host;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.descriptor.Descriptor;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.report.Origin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;

/** Makes the index of a jar, a packaged plug-in or a class folder, for the build tools. */
public final class PluginIndexer {
  private PluginIndexer() {}

  /**
   * Returns the bytes to store at {@link PartIndex#PATH}. No code of the source runs.
   *
   * @param host what the source's classes were compiled against
   * @throws IOException if the source is damaged; the message says how
   */
  public static byte[] index(Path source, ClassLoader host) throws IOException {
    return read(
        source,
        (archive, origin) ->
            scan(
                new LoadedPlugin(
                    new PluginClassLoader(
                        origin,
                        archive,
                        new Host(host, List.of(), List.of()),
                        List.of(),
                        neverReleased -> {}))));
  }

  /**
   * Returns what a host would take a plug-in for.
   *
   * @throws IOException if it would refuse it; the message says why
   */
  public static Descriptor descriptorOf(Path source) throws IOException {
    return read(source, (archive, origin) -> Descriptor.of(archive, origin.location()));
  }

  private interface Reader<T> {
    T read(PluginArchive archive, Origin origin) throws BadPlugin, IOException;
  }

  private static <T> T read(Path source, Reader<T> reader) throws IOException {
    Origin origin = Origin.ofPlugin("indexed", String.valueOf(source.getFileName()));
    try (PrivateFolder folder = new PrivateFolder(null)) {
      PluginArchive archive =
          PluginArchive.copyOf(
              source,
              Files.readAttributes(source, BasicFileAttributes.class),
              folder,
              Limits.DEFAULT,
              Trust.ANY);
      try {
        archive.open(Limits.DEFAULT, Trust.ANY);
        return reader.read(archive, origin);
      } finally {
        archive.close();
      }
    } catch (BadPlugin bad) {
      throw new IOException(bad.toProblem(origin).toString(), bad);
    }
  }

  private static byte[] scan(LoadedPlugin plugin) throws BadPlugin {
    List<PartIndex> result = new ArrayList<>();
    PluginScanner.scan(List.of(plugin), (scanned, index) -> result.add(index));
    if (plugin.failure != null) {
      throw plugin.failure;
    }
    if (!plugin.flaws().isEmpty()) {
      throw BadPlugin.damaged(plugin.flaws().get(0).message());
    }
    return result.get(0).toBytes();
  }
}
