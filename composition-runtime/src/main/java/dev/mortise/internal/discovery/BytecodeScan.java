package dev.mortise.internal.discovery;

import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import io.github.classgraph.ClassGraph;
import io.github.classgraph.ClassInfo;
import io.github.classgraph.ScanResult;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** One run of ClassGraph. Only plain data is copied out, and no class is loaded through it. */
public final class BytecodeScan implements AutoCloseable {
  /** Once ClassGraph has read a repeatable annotation's class, it sorts the repetitions. */
  private static final List<String> REPEATABLE =
      List.of(
          "dev.mortise.Export",
          "dev.mortise.ExportMetadata",
          "dev.mortise.InheritedExport",
          "dev.mortise.Intercepts");

  private final ScanResult result;

  private BytecodeScan(ClassGraph graph) {
    result =
        graph
            .enableClassInfo()
            .enableFieldInfo()
            .enableMethodInfo()
            .enableAnnotationInfo()
            .ignoreClassVisibility()
            .ignoreFieldVisibility()
            .ignoreMethodVisibility()
            .disableRuntimeInvisibleAnnotations()
            .enableExternalClasses()
            .rejectClasses(REPEATABLE.toArray(new String[0]))
            // ClassGraph's default takes more threads than cores, which starves the JIT at start.
            .scan(Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
  }

  /** Scans jars by path. Of two classes with one name, the first counts. */
  public static BytecodeScan ofPaths(List<Path> roots) {
    ClassGraph graph =
        new ClassGraph()
            .overrideClasspath(roots)
            .disableNestedJarScanning()
            .disableModuleScanning();
    // A manifest's Class-Path must not lead the scan to other files.
    Set<String> names = new HashSet<>();
    for (Path root : roots) {
      names.add(String.valueOf(root.getFileName()));
    }
    return new BytecodeScan(
        graph.filterClasspathElements(
            element -> names.contains(element.substring(element.lastIndexOf('/') + 1))));
  }

  /** Scans what a loader sees of some packages and their subpackages. */
  public static BytecodeScan ofPackages(List<String> packages, ClassLoader loader) {
    // Overriding the loaders would turn off the scan of the module path.
    ClassGraph graph =
        new ClassGraph().acceptPackages(packages.toArray(new String[0])).addClassLoader(loader);
    return new BytecodeScan(graph);
  }

  /** Scans the jar or class folder that a class comes from. */
  public static BytecodeScan ofOriginOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    if (type.getClassLoader() == null || source == null || source.getLocation() == null) {
      throw new IllegalStateException(
          type.getName() + " lies in no jar or class folder to search; name packages or types");
    }
    if (source.getLocation().getProtocol().equals("file")) {
      return new BytecodeScan(
          new ClassGraph().overrideClasspath(source.getLocation()).disableNestedJarScanning());
    }
    // Only its loader can open a jar within a jar.
    return new BytecodeScan(
        new ClassGraph()
            .overrideClassLoaders(type.getClassLoader())
            .acceptClasspathElementsContainingResourcePath(TypeRef.entryOf(type.getName())));
  }

  /** Returns the names of the classes that were read, in order. */
  public List<String> classNames() {
    List<String> names = new ArrayList<>();
    for (ClassInfo info : result.getAllClasses()) {
      if (!info.isExternalClass()) {
        names.add(info.getName());
      }
    }
    return names;
  }

  /** Returns whether a class was read. ClassGraph passes over a damaged class file in silence. */
  public boolean hasRead(String className) {
    ClassInfo info = result.getClassInfo(className);
    return (info != null && !info.isExternalClass()) || REPEATABLE.contains(className);
  }

  /** Returns the jar or folder that holds a class. */
  public Origin originOf(String className) {
    ClassInfo info = result.getClassInfo(className);
    return Origins.ofLocation(info.getClasspathElementURI().toString());
  }

  ClassDescription describe(String className, ClassLoader loader) {
    return new ScannedClass(result.getClassInfo(className), loader);
  }

  @Override
  public void close() {
    result.close();
  }
}
