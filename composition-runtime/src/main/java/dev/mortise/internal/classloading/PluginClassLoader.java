package dev.mortise.internal.classloading;

import dev.mortise.internal.archive.BadPlugin;
import dev.mortise.internal.archive.Jar;
import dev.mortise.internal.archive.NativeLibraries;
import dev.mortise.internal.archive.PackageSigners;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.archive.ResourceUrls;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.concurrent.Published;
import dev.mortise.internal.model.AbsentClass;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The loader of one plug-in: its own classes and resources first, then its dependencies', then the
 * host's.
 */
public final class PluginClassLoader extends IsolatedLoader {
  private static final AtomicInteger SERIAL = new AtomicInteger();

  static {
    registerAsParallelCapable();
  }

  public final PluginArchive archive;
  public final Host host;
  public final Sharing sharing;
  public final List<Class<?>> defined = Collections.synchronizedList(new ArrayList<>());

  /** Null until the plug-in names a part of the JDK that needs care. */
  public volatile @Nullable JdkUse jdk;

  private final Origin origin;
  private final Consumer<PluginClassLoader> unloader;
  private final Map<Object, ProtectionDomain> domains = new ConcurrentHashMap<>(2);
  private final AtomicInteger users = new AtomicInteger(1);
  private final Published<Boolean> left = new Published<>(false);
  private volatile @Nullable UnaryOperator<Part> supplier;
  private volatile @Nullable NativeLibraries natives;

  // Guarded by the domains: the package that was entered last, which needs no second check.
  private @Nullable Jar lastJar;
  private String lastPackage = "";

  /** Whether a library has called {@link #addURL}, by reflection. */
  private volatile boolean extended;

  /**
   * Creates a loader that the caller must {@link #release}.
   *
   * @param unloader is given the loader when its last user has released it
   */
  public PluginClassLoader(
      Origin origin,
      PluginArchive archive,
      Host host,
      List<PluginClassLoader> dependencies,
      Consumer<PluginClassLoader> unloader) {
    // Stack traces show the name, and the report finds the plug-in's threads by it.
    super(origin.pluginId().orElse("plugin") + "#" + SERIAL.incrementAndGet(), host.loader);
    this.origin = origin;
    this.archive = archive;
    this.host = host;
    this.unloader = unloader;
    this.sharing = new Sharing(this, host, dependencies);
    archive.retain();
    for (PluginClassLoader dependency : sharing.dependencies) {
      dependency.retain();
    }
  }

  boolean bundles(String className) {
    return archive.jarWith(TypeRef.entryOf(className)) != null;
  }

  @Override
  public ClassLoader sourceOf(String className) {
    return className.startsWith("java.") ? host.loader : sharing.sourceOf(className);
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (name.startsWith("java")) {
      noteUseOfJdk(name);
      if (name.startsWith("java.")) {
        return host.loader.loadClass(name);
      }
    }
    String entryName = TypeRef.entryOf(name);
    Jar jar = archive.jarWith(entryName);
    ClassLoader source = sharing.sourceOf(name, jar != null, host.loadsManyClasses());
    if (source == this) {
      Class<?> type = define(name, jar, entryName);
      JdkUse used = jdk;
      if (used != null) {
        used.afterDefining();
      }
      return type;
    }
    try {
      // A library may have defined a class of its own making here.
      Class<?> generated = jar == null ? findLoadedClass(name) : null;
      return generated != null ? generated : source.loadClass(name);
    } catch (ClassNotFoundException absent) {
      if (!extended) {
        Origin neighbour = neighbourWith(name);
        if (neighbour != null) {
          absent.addSuppressed(
              new ClassNotFoundException(origin + " needs " + name + AbsentClass.of(neighbour)));
        }
        throw absent;
      }
      return define(name, null, entryName);
    }
  }

  @Override
  public @Nullable Origin neighbourWith(String className) {
    Function<String, List<Origin>> neighbours = host.neighbours;
    for (Origin other : neighbours == null ? List.<Origin>of() : neighbours.apply(className)) {
      if (!other.pluginId().equals(origin.pluginId()) && lacks(className)) {
        return other;
      }
    }
    return null;
  }

  /** Returns whether neither the plug-in, its dependencies nor the host gives it a class. */
  public boolean lacks(String className) {
    return !bundles(className)
        && sharing.dependencyWith(className) == null
        && (host.isolates(TypeRef.packageOf(className)) || !host.has(className));
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    String entryName = TypeRef.entryOf(name);
    return define(name, sourceOf(name) == this ? archive.jarWith(entryName) : null, entryName);
  }

  /** Only prefixes are compared here, so that other plug-ins pay nothing. */
  private void noteUseOfJdk(String name) {
    if (name.startsWith("java.sql.Driver")
        || name.startsWith("java.awt.")
        || name.startsWith("java.beans.")
        || name.startsWith("java.util.prefs.")
        || name.startsWith("javax.imageio.")
        || name.startsWith("javax.print.")
        || name.startsWith("javax.swing.")
        || name.endsWith("ThreadLocal")) {
      JdkUse used;
      synchronized (domains) {
        used = jdk != null ? jdk : new JdkUse(this);
        jdk = used;
      }
      used.before(name);
    }
  }

  private Class<?> define(String name, @Nullable Jar jar, String entryName)
      throws ClassNotFoundException {
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      try {
        byte[] bytes = jar == null || loaded != null ? null : jar.read(entryName);
        if (jar == null || bytes == null) {
          return loaded != null ? loaded : super.findClass(name);
        }
        Class<?> type =
            defineClass(name, bytes, 0, bytes.length, enterPackage(TypeRef.packageOf(name), jar));
        defined.add(type);
        return type;
      } catch (IOException | IllegalStateException e) {
        ClassFormatError error =
            new ClassFormatError(name + " cannot be read from " + origin + ": " + e.getMessage());
        error.initCause(e);
        throw error;
      }
    }
  }

  /** Defines a package by its manifest, or checks its seal; returns the domain of its classes. */
  private ProtectionDomain enterPackage(String name, Jar jar) throws IOException {
    synchronized (domains) {
      ProtectionDomain domain = domainOf(name, jar);
      if (jar == lastJar && name.equals(lastPackage)) {
        return domain;
      }
      URL location = domain.getCodeSource().getLocation();
      // A folder of nested classes has the manifest of the file around it.
      Map<String, String> manifest =
          (jar.library.isEmpty() && jar.manifest().isEmpty() ? archive.root() : jar)
              .manifestOf(name);
      boolean sealed = "true".equalsIgnoreCase(manifest.get("sealed"));
      Package known = name.isEmpty() ? null : getDefinedPackage(name);
      if (known != null && (known.isSealed() ? !known.isSealed(location) : sealed)) {
        throw new SecurityException(
            "sealing violation: package " + name + " is sealed, but lies in two jars of " + origin);
      }
      if (known == null && !name.isEmpty()) {
        definePackage(
            name,
            manifest.get("specification-title"),
            manifest.get("specification-version"),
            manifest.get("specification-vendor"),
            manifest.get("implementation-title"),
            manifest.get("implementation-version"),
            manifest.get("implementation-vendor"),
            sealed ? location : null);
      }
      lastJar = jar;
      lastPackage = name;
      return domain;
    }
  }

  private ProtectionDomain domainOf(String packageName, Jar jar) throws IOException {
    Object key = jar.isSigned() ? List.of(jar, packageName) : jar;
    ProtectionDomain domain = domains.get(key);
    if (domain == null) {
      CodeSigner[] signers = jar.isSigned() ? PackageSigners.of(packageName, jar, archive) : null;
      // It names no loader. On Java 17 each thread and class loader keeps the domains that were on
      // the stack when it was made, and would keep this plug-in with them.
      domain =
          new ProtectionDomain(
              new CodeSource(jar.unpacked().toURI().toURL(), signers), null, null, null);
      domains.put(key, domain);
    }
    return domain;
  }

  /** Defines one of Mortise's own classes here, for what only this loader's code may do. */
  public Class<?> defineHelper(String name) throws IOException {
    byte[] bytes = HelperClasses.bytesOf(name);
    return defineClass(name, bytes, 0, bytes.length);
  }

  @Override
  protected @Nullable String findLibrary(String name) {
    NativeLibraries libraries;
    synchronized (domains) {
      libraries = natives != null ? natives : new NativeLibraries(archive, origin);
      natives = libraries;
    }
    try {
      Path file = libraries.find(name);
      return file == null ? null : file.toString();
    } catch (IOException e) {
      throw new UnsatisfiedLinkError(
          "The library "
              + name
              + " of "
              + origin
              + " cannot be unpacked. "
              + BadPlugin.unreadable(e).getMessage());
    }
  }

  /** Returns the native libraries that were unpacked for this loader, if any were asked for. */
  public @Nullable NativeLibraries natives() {
    return natives;
  }

  /** Returns the jars that class path scanners search: the plug-in's, then its dependencies'. */
  @Override
  public URL[] getURLs() {
    List<URL> urls = new ArrayList<>(ResourceUrls.ofJars(archive));
    urls.addAll(List.of(super.getURLs()));
    for (PluginClassLoader dependency : sharing.dependencies) {
      urls.addAll(ResourceUrls.ofJars(dependency.archive));
    }
    return urls.toArray(new URL[0]);
  }

  @Override
  protected void addURL(URL url) {
    super.addURL(url);
    extended = true;
  }

  @Override
  public @Nullable URL getResource(String name) {
    return PluginResources.first(this, name);
  }

  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    return Collections.enumeration(PluginResources.all(this, name));
  }

  /** The superclass would open the jar once more for each stream, and keep it open. */
  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    URL url = getResource(name);
    try {
      return url == null ? null : url.openStream();
    } catch (IOException unreadable) {
      return null;
    }
  }

  @Override
  public @Nullable URL findResource(String name) {
    Jar jar = archive.jarWith(name);
    return jar != null ? ResourceUrls.of(jar, name) : extended ? super.findResource(name) : null;
  }

  @Override
  public Enumeration<URL> findResources(String name) throws IOException {
    List<URL> found = new ArrayList<>();
    for (Jar jar : archive.jars) {
      URL url = ResourceUrls.of(jar, name);
      if (url != null) {
        found.add(url);
      }
    }
    if (extended) {
      found.addAll(Collections.list(super.findResources(name)));
    }
    return Collections.enumeration(found);
  }

  /** Sets what gives this plug-in's parts their context. */
  public void supplyPartsWith(UnaryOperator<Part> supplier) {
    this.supplier = supplier;
  }

  @Override
  public Part supply(Part declared) {
    UnaryOperator<Part> own = supplier;
    return own == null ? declared : own.apply(declared);
  }

  @Override
  public Origin origin() {
    return origin;
  }

  @Override
  public boolean hasLeft() {
    return left.get();
  }

  public void leaveWith(Publication publication) {
    publication.stage(left, true);
  }

  @Override
  public void retain() {
    users.incrementAndGet();
  }

  @Override
  public boolean releaseMayBlock() {
    boolean any = Host.opensJavaLang() || hasOthersToTell();
    for (PluginClassLoader dependency : sharing.dependencies) {
      any |= dependency.hasOthersToTell();
    }
    return any;
  }

  private boolean hasOthersToTell() {
    JdkUse used = jdk;
    return !holders.isEmpty() || (used != null && used.mayHaveRegistered());
  }

  @Override
  public void release() {
    // The count never comes back to zero, so a late retain and release cannot unload twice.
    if (users.decrementAndGet() == 0 && users.compareAndSet(0, Integer.MIN_VALUE / 2)) {
      left.set(true);
      unloader.accept(this);
      for (PluginClassLoader dependency : sharing.dependencies) {
        dependency.release();
      }
    }
  }

  @Override
  public String toString() {
    return "the loader of " + origin;
  }
}
