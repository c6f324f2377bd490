package dev.mortise.internal.archive;

import java.io.BufferedInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/**
 * Makes {@code jar:} URLs that read from a plug-in's open jar. The JDK's own handler would open the
 * file again, and keep it open in a cache for as long as the JVM runs.
 */
public final class ResourceUrls extends URLStreamHandler {
  private final Jar jar;

  private ResourceUrls(Jar jar) {
    this.jar = jar;
  }

  public static @Nullable URL of(Jar jar, String name) {
    ZipEntry entry = jar.find(name);
    try {
      if (entry == null) {
        return null;
      }
      String path = encode(entry.isDirectory() ? name : entry.getName());
      jar.hasUrls = true;
      return new URL("jar", "", -1, jar.unpacked().toURI() + "!/" + path, new ResourceUrls(jar));
    } catch (MalformedURLException unrepresentable) {
      return null;
    }
  }

  /** Returns the {@code file:} URLs of a plug-in's jars. */
  public static List<URL> ofJars(PluginArchive archive) {
    List<URL> urls = new ArrayList<>();
    for (Jar jar : archive.jars) {
      jar.hasUrls = true;
      try {
        urls.add(jar.unpacked().toURI().toURL());
      } catch (MalformedURLException e) {
        throw new IllegalStateException("A file's URI is a URL", e);
      }
    }
    return urls;
  }

  /** Escapes what a URL cannot hold. {@code URI} would also respell accents. */
  private static String encode(String name) {
    StringBuilder path = new StringBuilder();
    for (byte each : name.getBytes(StandardCharsets.UTF_8)) {
      if (each > 0 && (Character.isLetterOrDigit(each) || "/._-$!&'()*+,:@~".indexOf(each) >= 0)) {
        path.append((char) each);
      } else {
        path.append('%')
            .append(Character.forDigit(each >> 4 & 0xf, 16))
            .append(Character.forDigit(each & 0xf, 16));
      }
    }
    return path.toString();
  }

  /**
   * Takes a jar out of the JDK's cache. It gets there when a library, such as an XML parser, turns
   * a URL into text and back.
   */
  static void evict(Jar jar) {
    try {
      URLConnection connection = new URL("jar:" + jar.file.toURI() + "!/").openConnection();
      if (connection instanceof JarURLConnection cached) {
        cached.getJarFile().close();
      }
    } catch (IOException notCached) {
      // A cached jar is found without being opened.
    }
  }

  @Override
  protected URLConnection openConnection(URL url) throws IOException {
    // A URL that was resolved against one of ours has this handler, wherever it leads.
    return url.getFile().startsWith(jar.file.toURI() + "!/")
        ? new Connection(url)
        : new URL(url.toString()).openConnection();
  }

  /** Equal URLs must have equal hash codes, whichever handler they have. */
  @Override
  protected int hashCode(URL url) {
    try {
      return new URL(url.toString()).hashCode();
    } catch (MalformedURLException unparsable) {
      return super.hashCode(url);
    }
  }

  /**
   * Resolves a relative reference as the JDK's handler does, since this one is passed on to the
   * result.
   */
  @Override
  protected void parseURL(URL url, String spec, int start, int limit) {
    try {
      URL resolved = new URL(url.getFile() == null ? null : new URL("jar:" + url.getFile()), spec);
      setURL(url, "jar", "", -1, null, null, resolved.getFile(), null, resolved.getRef());
    } catch (MalformedURLException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  private final class Connection extends JarURLConnection {
    Connection(URL url) throws MalformedURLException {
      super(url);
      useCaches = false;
    }

    @Override
    public void connect() throws IOException {
      if (getEntryName() != null) {
        entry();
      }
    }

    @Override
    public long getLastModified() {
      return jar.file.lastModified();
    }

    @Override
    public InputStream getInputStream() throws IOException {
      return jar.open(entry());
    }

    @Override
    public long getContentLengthLong() {
      ZipEntry entry = getEntryName() == null ? null : jar.find(getEntryName());
      return getEntryName() == null ? jar.file.length() : entry == null ? -1 : entry.getSize();
    }

    @Override
    public String getContentType() {
      if (getEntryName() == null) {
        return "x-java/jar";
      }
      String type;
      try (InputStream in = new BufferedInputStream(getInputStream())) {
        type = guessContentTypeFromStream(in);
      } catch (IOException unreadable) {
        type = null;
      }
      type = type != null ? type : guessContentTypeFromName(getEntryName());
      return type != null ? type : "content/unknown";
    }

    /** The headers are those of the jar's file, as with the JDK's handler. */
    @Override
    public @Nullable String getHeaderField(String name) {
      try {
        URLConnection file = getJarFileURL().openConnection();
        file.getInputStream().close();
        return file.getHeaderField(name);
      } catch (IOException unreadable) {
        return null;
      }
    }

    /**
     * Returns a jar that the caller closes, as is the rule for a connection that uses no caches.
     */
    @Override
    public JarFile getJarFile() throws IOException {
      return new JarFile(jar.unpacked(), false);
    }

    @Override
    public @Nullable JarEntry getJarEntry() throws IOException {
      if (getEntryName() == null) {
        return null;
      }
      try (JarFile file = getJarFile()) {
        return new JarEntry(file.getEntry(entry().getName()));
      }
    }

    private ZipEntry entry() throws IOException {
      ZipEntry entry = getEntryName() == null ? null : jar.find(getEntryName());
      if (entry == null) {
        throw new FileNotFoundException(url.toString());
      }
      return entry;
    }
  }
}
