package dev.mortise.testkit;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.*;
import org.jspecify.annotations.Nullable;

/** Compiles source text in memory, against the class path of the running tests. */
final class SourceCompiler extends ForwardingJavaFileManager<StandardJavaFileManager> {
  private static final Pattern PUBLIC_TYPE =
      Pattern.compile(
          "\\bpublic\\s+(?:(?:final|abstract|sealed|non-sealed)\\s+)*(?:class|@?interface|enum|record)\\s+(\\w+)");

  /** Opening the JDK and the class path takes longer than compiling, so it is done once. */
  private static @Nullable StandardJavaFileManager files;

  private final Map<String, byte[]> visibleClasses;
  private final Map<String, byte[]> output = new HashMap<>();

  private SourceCompiler(StandardJavaFileManager files, Map<String, byte[]> visibleClasses) {
    super(files);
    this.visibleClasses = visibleClasses;
  }

  /** Returns the class files by entry name. */
  static synchronized Map<String, byte[]> compile(
      List<String> sources,
      List<String> extraOptions,
      List<Path> libraries,
      Map<String, byte[]> visibleClasses) {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new IllegalStateException(
          "Building a plug-in from source needs a JDK, but this is a JRE");
    }
    if (files == null) {
      files = compiler.getStandardFileManager(null, Locale.ROOT, StandardCharsets.UTF_8);
    }
    List<String> options =
        new ArrayList<>(List.of("-proc:none", "-parameters", "-classpath", classPath(libraries)));
    options.addAll(extraOptions);
    SourceCompiler manager = new SourceCompiler(files, visibleClasses);
    DiagnosticCollector<JavaFileObject> messages = new DiagnosticCollector<>();
    if (!compiler
        .getTask(null, manager, messages, options, null, sources.stream().map(Source::new).toList())
        .call()) {
      throw new IllegalArgumentException(
          "The plug-in does not compile:\n"
              + String.join(
                  "\n", messages.getDiagnostics().stream().map(Object::toString).toList()));
    }
    return manager.output;
  }

  private static String classPath(List<Path> libraries) {
    StringJoiner path = new StringJoiner(File.pathSeparator);
    libraries.forEach(library -> path.add(library.toString()));
    path.add(System.getProperty("java.class.path", ""));
    path.add(System.getProperty("jdk.module.path", ""));
    return path.toString();
  }

  @Override
  public Iterable<JavaFileObject> list(
      Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
      throws IOException {
    List<JavaFileObject> found = new ArrayList<>();
    String folder = packageName.isEmpty() ? "" : packageName.replace('.', '/') + "/";
    for (String name :
        location == StandardLocation.CLASS_PATH ? visibleClasses.keySet() : Set.<String>of()) {
      if (name.endsWith(".class")
          && name.startsWith(folder)
          && name.indexOf('/', folder.length()) < 0) {
        found.add(new ClassFile(name));
      }
    }
    super.list(location, packageName, kinds, recurse).forEach(found::add);
    return found;
  }

  @Override
  public String inferBinaryName(Location location, JavaFileObject file) {
    return file instanceof ClassFile own
        ? own.name.substring(0, own.name.lastIndexOf('.')).replace('/', '.')
        : super.inferBinaryName(location, file);
  }

  @Override
  public JavaFileObject getJavaFileForOutput(
      Location location, String className, JavaFileObject.Kind kind, FileObject sibling) {
    return new ClassFile(className.replace('.', '/') + ".class");
  }

  private static final class Source extends SimpleJavaFileObject {
    private final String text;

    Source(String text) {
      super(URI.create("memory:///" + nameOf(text) + ".java"), Kind.SOURCE);
      this.text = text;
    }

    private static String nameOf(String text) {
      Matcher type = PUBLIC_TYPE.matcher(text);
      return type.find() ? type.group(1) : "Unit" + Integer.toHexString(text.hashCode());
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return text;
    }

    /** Lets one unit hold several public types. */
    @Override
    public boolean isNameCompatible(String simpleName, Kind kind) {
      return !simpleName.endsWith("-info");
    }
  }

  private final class ClassFile extends SimpleJavaFileObject {
    final String name;

    ClassFile(String name) {
      super(URI.create("memory:///" + name), Kind.CLASS);
      this.name = name;
    }

    @Override
    public InputStream openInputStream() {
      return new ByteArrayInputStream(visibleClasses.get(name));
    }

    @Override
    public OutputStream openOutputStream() {
      return new ByteArrayOutputStream() {
        @Override
        public void close() {
          output.put(name, toByteArray());
        }
      };
    }
  }
}
