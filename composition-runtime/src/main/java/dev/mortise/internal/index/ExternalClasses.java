package dev.mortise.internal.index;

import dev.mortise.internal.model.TypeRef;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Digests the classes outside a jar that its parts extend or are annotated with. If the host's base
 * class gains an import, an index written before is stale, though the jar has not changed.
 */
public final class ExternalClasses {
  private static final List<String> MARKS =
      List.of(
          "Ldev/mortise/", "Ljakarta/inject/", "Ljavax/inject/", "/PostConstruct;", "/PreDestroy;");
  private static final List<String> MAYBE_JDK =
      List.of("javax/", "jdk/", "sun/", "com/sun/", "org/w3c/", "org/xml/", "org/ietf/");

  private static final long UNREADABLE = -1;
  private static final long ABSENT = 0;
  private static final long OF_JDK = 1;
  private static final long OUTLINE = 1L << 32;
  private static final long WHOLE = 2L << 32;
  private static final long CRC_BITS = 0xffffffffL;

  private final ClassLoader loader;
  private final Map<String, Long> known = new ConcurrentHashMap<>();
  private final Map<String, Long> knownWhole = new ConcurrentHashMap<>();

  private final Map<String, List<String>> usedTypes = new ConcurrentHashMap<>();

  public ExternalClasses(ClassLoader loader) {
    this.loader = loader;
  }

  /**
   * Returns the digests of some classes.
   *
   * @param whole whether any change is to count; else an index can outlast a release of the host
   */
  public Map<String, Long> digests(Collection<String> classNames, boolean whole) {
    Map<String, Long> digests = new TreeMap<>();
    for (String name : classNames) {
      digests.put(name, digest(name, whole));
    }
    return digests;
  }

  public boolean areAsIn(PartIndex index) {
    for (Map.Entry<String, Long> external : index.externals().entrySet()) {
      if (!(external.getValue() == ABSENT && surelyLacks(external.getKey()))
          && digest(external.getKey(), (external.getValue() & ~CRC_BITS) == WHOLE)
              != external.getValue()) {
        return false;
      }
    }
    return true;
  }

  /**
   * Tells quickly, for the class path, that a class is absent; false says nothing. A miss of {@code
   * getResource} searches each module of the JDK, which costs as much as defining a class.
   */
  public boolean surelyLacks(String className) {
    if (loader != ClassLoader.getSystemClassLoader()
        || loader.getClass().getClassLoader() != null
        || known.containsKey(className)) {
      return false;
    }
    String packageName = TypeRef.packageOf(className);
    for (Module module : ModuleLayer.boot().modules()) {
      if (module.getPackages().contains(packageName)) {
        return false;
      }
    }
    try (InputStream in =
        loader.getUnnamedModule().getResourceAsStream(TypeRef.entryOf(className))) {
      return in == null;
    } catch (IOException unreadable) {
      return false;
    }
  }

  /** Returns the classes that were looked for in vain when an index was made. */
  public static List<String> absentFrom(PartIndex index) {
    List<String> absent = new ArrayList<>();
    for (Map.Entry<String, Long> external : new TreeMap<>(index.externals()).entrySet()) {
      if (external.getValue() == ABSENT) {
        absent.add(external.getKey());
      }
    }
    return absent;
  }

  public boolean has(String className) {
    return digest(className, false) != ABSENT;
  }

  /** Returns the supertypes and annotations of a class, or null if it cannot be read. */
  public @Nullable List<String> typesUsedBy(String className) {
    List<String> used = usedTypes.get(className);
    URL url = used == null ? loader.getResource(TypeRef.entryOf(className)) : null;
    try {
      used = url == null ? used : ClassHeader.typesUsedBy(className, bytesAt(url));
    } catch (IOException unreadable) {
      return null;
    }
    if (used != null) {
      usedTypes.put(className, used);
    }
    return used;
  }

  private long digest(String className, boolean whole) {
    Map<String, Long> digests = whole ? knownWhole : known;
    Long digest = digests.get(className);
    if (digest == null) {
      digest = read(TypeRef.entryOf(className), whole);
      digests.put(className, digest);
    }
    return digest;
  }

  private long read(String entry, boolean whole) {
    try {
      URL url = loader.getResource(entry);
      if (url == null) {
        return ABSENT;
      }
      if (isOfJdk(entry)) {
        return OF_JDK;
      }
      byte[] bytes = bytesAt(url);
      return whole || hasMark(bytes)
          ? WHOLE | Fingerprint.crc(bytes)
          : OUTLINE | ClassOutline.of(bytes);
    } catch (IOException | RuntimeException unreadable) {
      return UNREADABLE;
    }
  }

  private static boolean hasMark(byte[] classFile) {
    String text = new String(classFile, StandardCharsets.ISO_8859_1);
    for (String mark : MARKS) {
      if (text.contains(mark)) {
        return true;
      }
    }
    return false;
  }

  /** Reads a plain jar directly: a URL connection costs a cold JVM a dozen classes. */
  private static byte[] bytesAt(URL url) throws IOException {
    String path = url.getPath();
    int separator = path.indexOf("!/");
    boolean plain =
        url.getProtocol().equals("jar")
            && path.startsWith("file:/")
            && !path.startsWith("file://")
            && separator > 0
            && separator == path.lastIndexOf("!/")
            && path.indexOf('%') < 0;
    File file = plain ? new File(path.substring("file:".length(), separator)) : null;
    try (ZipFile jar = file != null && file.isFile() ? new ZipFile(file) : null) {
      ZipEntry entry = jar == null ? null : jar.getEntry(path.substring(separator + 2));
      try (InputStream in =
          jar != null && entry != null ? jar.getInputStream(entry) : url.openStream()) {
        return in.readAllBytes();
      }
    }
  }

  /** These differ between Java releases, but never in a way that matters here. */
  private static boolean isOfJdk(String entry) {
    for (String prefix : MAYBE_JDK) {
      if (entry.startsWith(prefix)) {
        return ClassLoader.getPlatformClassLoader().getResource(entry) != null;
      }
    }
    return false;
  }
}
