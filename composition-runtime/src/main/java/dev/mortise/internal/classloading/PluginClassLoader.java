package dev.mortise.internal.classloading;

import dev.mortise.internal.archive.Jar;
import dev.mortise.internal.archive.PluginArchive;
import dev.mortise.internal.archive.ResourceUrls;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.concurrent.Published;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import java.io.IOException;
import java.net.URL;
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
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/**
 * The loader of one plug-in: its own classes and resources first, then its dependencies', then the
 * host's.
 */
public final class PluginClassLoader extends IsolatedLoader {
  private static final String SERVICES = "META-INF/services/";
  private static final AtomicInteger SERIAL = new AtomicInteger();

  static {
    registerAsParallelCapable();
  }

  public final PluginArchive archive;
  public final Host host;
  public final Sharing sharing;
  public final List<Class<?>> defined = Collections.synchronizedList(new ArrayList<>());
  public volatile boolean usesJdbc;

  private final Origin origin;
  private final Consumer<PluginClassLoader> unloader;
  private final Map<Jar, ProtectionDomain> domains = new ConcurrentHashMap<>(2);
  private final AtomicInteger users = new AtomicInteger(1);
  private final Published<Boolean> left = new Published<>(false);
  private volatile @Nullable UnaryOperator<Part> supplier;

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
    if (name.startsWith("java.")) {
      if (name.startsWith("java.sql.Driver")) {
        usesJdbc = true;
      }
      return host.loader.loadClass(name);
    }
    String entryName = TypeRef.entryOf(name);
    Jar jar = archive.jarWith(entryName);
    ClassLoader source = sharing.sourceOf(name, jar != null, host.loadsManyClasses());
    if (source != this) {
      return source.loadClass(name);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : define(name, jar, entryName);
    }
  }

  private Class<?> define(String name, @Nullable Jar jar, String entryName)
      throws ClassNotFoundException {
    ZipEntry entry = jar == null ? null : jar.find(entryName);
    if (jar == null || entry == null) {
      throw new ClassNotFoundException(name);
    }
    try {
      byte[] bytes = jar.read(entry);
      describePackage(TypeRef.packageOf(name), jar);
      Class<?> type = defineClass(name, bytes, 0, bytes.length, domainOf(jar));
      defined.add(type);
      return type;
    } catch (IOException | IllegalStateException e) {
      ClassFormatError error =
          new ClassFormatError(name + " cannot be read from " + origin + ": " + e.getMessage());
      error.initCause(e);
      throw error;
    }
  }

  /** Libraries read their own version from their package. */
  private void describePackage(String name, Jar jar) throws IOException {
    synchronized (domains) {
      if (!name.isEmpty() && getDefinedPackage(name) == null) {
        // A folder of nested classes has the manifest of the file around it.
        boolean nested = archive.jars.indexOf(jar) < archive.jars.indexOf(archive.root());
        Map<String, String> manifest =
            (nested && jar.manifest().isEmpty() ? archive.root() : jar).manifest();
        definePackage(
            name,
            manifest.get("specification-title"),
            manifest.get("specification-version"),
            manifest.get("specification-vendor"),
            manifest.get("implementation-title"),
            manifest.get("implementation-version"),
            manifest.get("implementation-vendor"),
            null);
      }
    }
  }

  private ProtectionDomain domainOf(Jar jar) throws IOException {
    ProtectionDomain domain = domains.get(jar);
    if (domain == null) {
      // It names no loader. On Java 17 each thread and class loader keeps the domains that were on
      // the stack when it was made, and would keep this plug-in with them.
      domain =
          new ProtectionDomain(
              new CodeSource(jar.file.toURI().toURL(), (CodeSigner[]) null), null, null, null);
      domains.put(jar, domain);
    }
    return domain;
  }

  /** Defines one of Mortise's own classes here, for what only this loader's code may do. */
  public Class<?> defineHelper(String name, byte[] bytes) {
    return defineClass(name, bytes, 0, bytes.length);
  }

  @Override
  public @Nullable URL getResource(String name) {
    if (name.endsWith(".class") && name.indexOf('.') == name.length() - ".class".length()) {
      ClassLoader source =
          sourceOf(name.substring(0, name.length() - ".class".length()).replace('/', '.'));
      return source == this ? findResource(name) : source.getResource(name);
    }
    URL found = findResource(name);
    for (int i = 0; found == null && i < sharing.dependencies.size(); i++) {
      found = sharing.dependencies.get(i).findResource(name);
    }
    return found != null ? found : host.loader.getResource(name);
  }

  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    List<URL> found = ownResources(name);
    // Providers that were built against another copy of a service's interface could not be loaded.
    ClassLoader service =
        name.startsWith(SERVICES) ? sourceOf(name.substring(SERVICES.length())) : host.loader;
    for (PluginClassLoader dependency :
        service == this ? List.<PluginClassLoader>of() : sharing.dependencies) {
      found.addAll(dependency.ownResources(name));
    }
    if (service == host.loader) {
      found.addAll(Collections.list(host.loader.getResources(name)));
    }
    return Collections.enumeration(found);
  }

  @Override
  protected @Nullable URL findResource(String name) {
    Jar jar = archive.jarWith(name);
    return jar == null ? null : ResourceUrls.of(jar, name);
  }

  private List<URL> ownResources(String name) {
    List<URL> found = new ArrayList<>();
    for (Jar jar : archive.jars) {
      URL url = ResourceUrls.of(jar, name);
      if (url != null) {
        found.add(url);
      }
    }
    return found;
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
