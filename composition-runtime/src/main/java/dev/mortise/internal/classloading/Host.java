package dev.mortise.internal.classloading;

import dev.mortise.internal.index.ExternalClasses;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The application as its plug-ins see it: its classes, and the packages that it shares or hides.
 */
public final class Host {
  private static final List<String> API = List.of("dev.mortise", "jakarta.inject", "org.slf4j");
  private static final List<String> MAYBE_JDK =
      List.of(
          "javax",
          "jdk",
          "sun",
          "com.sun",
          "org.w3c",
          "org.xml",
          "org.ietf",
          "org.jcp",
          "netscape");

  private static final int FEW_CLASSES = 16;

  public final ClassLoader loader;
  public final ExternalClasses externals;

  /** Finds the plug-ins of the catalog that have a class. */
  public volatile @Nullable Function<String, List<Origin>> neighbours;

  private final AtomicInteger loads = new AtomicInteger();
  private final List<String> shared;
  private final List<String> isolated;
  private final Map<String, Set<Class<?>>> signatures = new ConcurrentHashMap<>();
  private volatile @Nullable Set<String> jdkPackages;

  public Host(ClassLoader loader, List<String> shared, List<String> isolated) {
    this.loader = loader;
    this.shared = shared;
    this.isolated = isolated;
    this.externals = new ExternalClasses(loader);
  }

  /** Returns whether the host has a class, without loading it and without an exception. */
  boolean has(String className) {
    return loader.getResource(TypeRef.entryOf(className)) != null;
  }

  /** Returns the same of a class that a plug-in bundles, and that the host most likely lacks. */
  boolean hasToo(String className) {
    return !externals.surelyLacks(className) && has(className);
  }

  boolean hasFolderOf(String packageName) {
    return loader.getResource(packageName.replace('.', '/') + "/") != null;
  }

  /**
   * Counts a class that a plug-in loads. Asking the host about each is quicker for the first few;
   * after that it pays to ask about each package once.
   */
  boolean loadsManyClasses() {
    return hasLoadedManyClasses() || loads.incrementAndGet() > FEW_CLASSES;
  }

  boolean hasLoadedManyClasses() {
    return loads.get() > FEW_CLASSES;
  }

  /** Returns whether a package comes from the host for every plug-in. */
  boolean alwaysShares(String packageName) {
    return within(API, packageName) || within(shared, packageName) || isJdk(packageName);
  }

  boolean isApi(String packageName) {
    return within(API, packageName);
  }

  /**
   * Returns whether plug-ins never take a package from the host. The narrower of two settings wins.
   */
  boolean isolates(String packageName) {
    return !isolated.isEmpty()
        && longest(isolated, packageName) > longest(shared, packageName)
        && !packageName.equals("dev.mortise")
        && !packageName.equals("jakarta.inject")
        && !isJdk(packageName);
  }

  boolean isolatesAny() {
    return !isolated.isEmpty();
  }

  /** Returns a contract of the host, with all types in its signatures. */
  Set<Class<?>> typesIn(String contract) {
    Set<Class<?>> types = signatures.get(contract);
    if (types == null) {
      types = has(contract) ? Signatures.reachedFrom(Signatures.find(contract, loader)) : Set.of();
      // What the host lacks is not remembered, as plug-ins can name any number of classes.
      if (!types.isEmpty()) {
        signatures.put(contract, types);
      }
    }
    return types;
  }

  private boolean isJdk(String packageName) {
    if (!within(MAYBE_JDK, packageName)) {
      return false;
    }
    Set<String> packages = jdkPackages;
    if (packages == null) {
      packages = new HashSet<>();
      for (Module module : ModuleLayer.boot().modules()) {
        if (module.getName().startsWith("java.") || module.getName().startsWith("jdk.")) {
          packages.addAll(module.getPackages());
        }
      }
      jdkPackages = packages;
    }
    return packages.contains(packageName);
  }

  private static boolean within(List<String> packages, String packageName) {
    return longest(packages, packageName) >= 0;
  }

  /**
   * Returns the length of the longest of the packages that is this one or above it; -1 if none is.
   */
  private static int longest(List<String> packages, String packageName) {
    int longest = -1;
    for (int i = 0; i < packages.size(); i++) {
      String above = packages.get(i);
      if (packageName.startsWith(above)
          && (packageName.length() == above.length()
              || packageName.charAt(above.length()) == '.')) {
        longest = Math.max(longest, above.length());
      }
    }
    return longest;
  }

  /** Returns whether Mortise may reach the JDK's thread-locals and shutdown hooks. */
  public static boolean opensJavaLang() {
    return Object.class.getModule().isOpen("java.lang", Host.class.getModule());
  }
}
