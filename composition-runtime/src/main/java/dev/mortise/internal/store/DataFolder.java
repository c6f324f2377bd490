package dev.mortise.internal.store;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.TimeUnit;

/** The folder that has each plug-in's data and settings. Nothing in it is ever deleted. */
public record DataFolder(Path root) {
  private static final int LONGEST_NAME = 120;
  public static final String SETTINGS = ".properties";

  /** Returns the one that a plug-in folder has unless the host names another. */
  public static DataFolder beside(Path plugins) {
    Path folder = plugins.toAbsolutePath().normalize();
    return new DataFolder(folder.resolveSibling(folder.getFileName() + "-data"));
  }

  public Path folderOf(String id) {
    return root.resolve(nameOf(id));
  }

  public Path settingsOf(String id) {
    return root.resolve(nameOf(id) + SETTINGS);
  }

  /** Spells an id as a plain name of its own, the same in every locale and on every system. */
  private static String nameOf(String id) {
    byte[] bytes = id.getBytes(StandardCharsets.UTF_8);
    boolean device = id.matches("(?i)(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?");
    int extension =
        id.toLowerCase(Locale.ROOT).endsWith(SETTINGS) ? bytes.length - SETTINGS.length() : -1;
    StringBuilder name = new StringBuilder();
    for (int i = 0; i < bytes.length; i++) {
      char c = (char) (bytes[i] & 0xff);
      boolean atEdge = i == 0 || i == bytes.length - 1;
      boolean plain =
          c >= ' '
              && c < 127
              && "/\\:*?\"<>|%".indexOf(c) < 0
              && !(atEdge && (c == '.' || c == ' '))
              && !(device && i == 0)
              && i != extension;
      name.append(plain ? String.valueOf(c) : String.format(Locale.ROOT, "%%%02X", (int) c));
    }
    return name.length() <= LONGEST_NAME && !name.isEmpty()
        ? name.toString()
        : name.substring(0, Math.min(name.length(), LONGEST_NAME / 2))
            + "%%"
            + UUID.nameUUIDFromBytes(bytes);
  }

  /** Returns when a plug-in's settings were last written; 0 if there are none. */
  public long timeOfSettings(String id) {
    return timeOf(settingsOf(id));
  }

  static long timeOf(Path file) {
    try {
      return Files.getLastModifiedTime(file).to(TimeUnit.NANOSECONDS);
    } catch (IOException absent) {
      return 0;
    }
  }
}
