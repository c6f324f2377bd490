package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.testkit.PluginJar;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** The same code, in the same jars, gives the same answer in a plug-in as in a URLClassLoader. */
class LikeUrlClassLoaderTest extends HostFixture {
  /** Expressions, in which {@code L} is the loader. */
  private static final List<String> PROBES =
      List.of(
          "describe(Probes.class.getPackage())",
          "describe(pack.Open.class.getPackage())",
          "describe(pack.closed.Closed.class.getPackage())",
          "describe(pack.aratherlongname.thatisfolded.overtwolines.inthemanifest.ofitslibrary.Far.class.getPackage())",
          "pack.closed.Closed.class.getPackage().isSealed(locationOf(pack.closed.Closed.class))",
          "Class.forName(\"pack.closed.Closed\") + \"\" + Class.forName(\"pack.closed.Intruder\")",
          "Class.forName(\"pack.Open\") + \"\" + Class.forName(\"pack.Neighbour\")",
          "Class.forName(\"pack.Absent\")",
          "Class.forName(\"[Lpack.Open;\")",
          "Class.forName(Probes.class.getModule(), \"pack.Unseen\")",
          "L.loadClass(\"pack/Open\")",
          "new java.util.zip.ZipFile(new java.io.File(locationOf(pack.Open.class).toURI())).getEntry(\"pack/Open.class\")",
          "pack.Open.class.getSigners()",
          "((java.security.cert.X509Certificate) signed.Signed.class.getSigners()[0]).getSubjectX500Principal()",
          "signed.Signed.class.getProtectionDomain().getCodeSource().getCodeSigners().length",
          "((URLClassLoader) L).getURLs().length",
          "read(((URLClassLoader) L).findResource(\"twice.txt\"))",
          "Collections.list(((URLClassLoader) L).findResources(\"twice.txt\")).size()",
          "new URLClassLoader(((URLClassLoader) L).getURLs(), null).loadClass(\"pack.Open\")",
          "new io.github.classgraph.ClassGraph().overrideClassLoaders(L).acceptPackages(\"pack\").scan().getAllClasses().getNames()",
          "new io.github.classgraph.ClassGraph().acceptPackages(\"signed\").scan().getAllClasses().loadClasses()",
          "com.google.common.reflect.ClassPath.from(L).getTopLevelClassesRecursive(\"pack\").stream().map(Object::toString).sorted().toList()",
          "Collections.list(L.getResources(\"twice.txt\")).stream().map(Probes::read).toList()",
          "Collections.list(L.getResources(\"pack\")).size() + \" \" + Collections.list(L.getResources(\"pack/\")).size()",
          "entryOf(L.getResource(\"pack\")) + entryOf(L.getResource(\"pack/\"))",
          "L.getResource(\"/twice.txt\")",
          "L.getResourceAsStream(\"pack/\").read()",
          "read(new URL(L.getResource(\"e\\u0301 %41+#.txt\").toString()))",
          "read(L.getResource(\"e\\u0301 %41+#.txt\").toURI().toURL())",
          "new HashSet<>(List.of(L.getResource(\"twice.txt\"), new URL(L.getResource(\"twice.txt\").toString()))).size()",
          "L.getResource(\"twice.txt\").openConnection().getLastModified() > 0",
          "L.getResource(\"twice.txt\").openConnection().getContentLength()",
          "connect(\"pack/Open.class\").getMainAttributes().getValue(\"Implementation-Title\")",
          "connect(\"pack/Open.class\").getJarEntry().getSize()",
          "connect(\"pack/Open.class\").getContentType() + connect(\"twice.txt\").getContentType() + connect(\"pack/texts.properties\").getContentType()",
          "connect(\"pack/Open.class\").getHeaderField(\"content-length\")",
          "new URL(L.getResource(\"pack/Open.class\"), \"/\").openConnection().getContentLength()",
          "connect(\"pack/\").getJarFile().stream().filter(entry -> entry.getName().endsWith(\".class\")).count()",
          "((JarURLConnection) new URL(L.getResource(\"twice.txt\"), \"/\").openConnection()).getJarEntry()",
          "java.nio.file.Files.readString(java.nio.file.FileSystems.newFileSystem(L.getResource(\"twice.txt\").toURI(), Map.of()).getPath(\"twice.txt\"))",
          "ServiceLoader.load(Runnable.class).stream().map(each -> each.type().getName()).toList()",
          "ResourceBundle.getBundle(\"pack.texts\").getString(\"key\")",
          "java.lang.invoke.MethodHandles.lookup().defineClass(L.getResourceAsStream(\"made.bin\").readAllBytes()) == L.loadClass(\"plug.Made\")");

  private static PluginJar library() {
    String far = "pack/aratherlongname/thatisfolded/overtwolines/inthemanifest/ofitslibrary/";
    return PluginJar.ofSource(
            "package pack; public class Open implements Runnable { public void run() {} }",
            "package pack; public class Unseen {}",
            "package pack.closed; public class Closed {}",
            "package "
                + far.substring(0, far.length() - 1).replace('/', '.')
                + "; public class Far {}")
        .resource("twice.txt", "library")
        .resource("pack/texts.properties", "key=value")
        .resource("META-INF/services/java.lang.Runnable", "pack.Open")
        .resource(
            "META-INF/MANIFEST.MF",
            String.join(
                "\r\n",
                "Manifest-Version: 1.0",
                "Implementation-Title: Library",
                "Implementation-Version: 1",
                "",
                "Name: pack/closed/",
                "Implementation-Version: 2",
                "Specification-Vendor: Acme",
                "Sealed: true",
                "",
                "Name: " + far.substring(0, 60),
                " " + far.substring(60),
                "Specification-Title: Far",
                "",
                ""));
  }

  private Path signed() throws Exception {
    Path jar =
        PluginJar.ofSource("package signed; public class Signed {}").writeTo(temp.resolve("c.jar"));
    Path keys = temp.resolve("keys");
    Fork.run(
        temp,
        "keytool",
        "-genkeypair",
        "-keyalg",
        "EC",
        "-alias",
        "a",
        "-dname",
        "CN=Acme",
        "-keystore",
        keys,
        "-storepass",
        "secret");
    Fork.run(temp, "jarsigner", "-keystore", keys, "-storepass", "secret", jar, "a");
    return jar;
  }

  private static PluginJar probes() {
    StringBuilder cases = new StringBuilder();
    for (int i = 0; i < PROBES.size(); i++) {
      cases.append("case ").append(i).append(" -> ").append(PROBES.get(i)).append(";\n");
    }
    return Jars.of(
            """
            import java.net.*;
            @Export(java.util.function.IntFunction.class)
            public class Probes implements java.util.function.IntFunction<String> {
              static final ClassLoader L = Probes.class.getClassLoader();
              public String apply(int probe) {
                try {
                  Object answer = switch (probe) { %s default -> throw new AssertionError(); };
                  return "" + answer;
                } catch (ClassNotFoundException | NoClassDefFoundError | SecurityException expected) {
                  return expected.getClass().getName();
                } catch (Exception e) {
                  throw new IllegalStateException(e);
                }
              }
              static String describe(Package p) {
                return Arrays.asList(p.getImplementationTitle(), p.getImplementationVersion(), p.getSpecificationTitle(), p.getSpecificationVendor(), p.isSealed()).toString();
              }
              static URL locationOf(Class<?> type) { return type.getProtectionDomain().getCodeSource().getLocation(); }
              static String entryOf(URL url) { return url.toString().substring(url.toString().indexOf('!')); }
              static JarURLConnection connect(String name) throws Exception { return (JarURLConnection) L.getResource(name).openConnection(); }
              static String read(URL url) {
                try (var in = url.openStream()) { return new String(in.readAllBytes()); } catch (java.io.IOException e) { throw new IllegalStateException(e); }
              }
            }
            """
                .formatted(cases))
        .compiledAgainst(library())
        .compiledAgainst(PluginJar.ofSource("package signed; public class Signed {}"))
        .manifest("Implementation-Version", "7")
        .resource("twice.txt", "own")
        .resource("e\u0301 %41+#.txt", "odd")
        .resource("made.bin", Jars.of("class Made {}").entries().get("plug/Made.class"));
  }

  @TestFactory
  Stream<DynamicTest> answersAreTheSame() throws Exception {
    List<Path> libraries =
        List.of(
            library().writeTo(temp.resolve("a.jar")),
            PluginJar.ofSource(
                    "package pack.closed; public class Intruder {}",
                    "package pack; public class Neighbour {}")
                .writeTo(temp.resolve("b.jar")),
            signed());
    PluginJar plugin = probes();
    List<URL> urls =
        new ArrayList<>(List.of(plugin.writeTo(temp.resolve("main.jar")).toUri().toURL()));
    for (Path library : libraries) {
      urls.add(library.toUri().toURL());
      plugin.library(library);
    }
    put("p.jar", plugin);
    start();
    IntFunction<?> inPlugin = container.live(IntFunction.class).proxy();
    List<Object> expected = answersOfUrlClassLoader(urls);

    return IntStream.range(0, PROBES.size())
        .mapToObj(
            i ->
                DynamicTest.dynamicTest(
                    PROBES.get(i),
                    () ->
                        assertThat(inPlugin.apply(i))
                            .as(PROBES.get(i))
                            .isEqualTo(expected.get(i))));
  }

  private static List<Object> answersOfUrlClassLoader(List<URL> urls) throws Exception {
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader plain = new URLClassLoader(urls.toArray(URL[]::new))) {
      Thread.currentThread().setContextClassLoader(plain);
      IntFunction<?> probes =
          (IntFunction<?>) plain.loadClass("plug.Probes").getConstructor().newInstance();
      return IntStream.range(0, PROBES.size()).<Object>mapToObj(probes).toList();
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  @Test
  void aShadedJarWithALeftOverSignatureLoadsUnsigned() throws Exception {
    PluginJar jar = Jars.running("return \"\" + getClass().getSigners();", "");
    try (ZipFile signed = new ZipFile(signed().toFile())) {
      for (String name : List.of("META-INF/A.SF", "META-INF/A.EC")) {
        jar.resource(name, signed.getInputStream(signed.getEntry(name)).readAllBytes());
      }
    }
    put("p.jar", jar);
    start();

    assertThat(greeting()).isEqualTo("null");
  }

  @Test
  void aClassPathHeaderIsReportedUnlessItsJarsAreBundled() {
    PluginJar empty = PluginJar.ofSource().manifest("Class-Path", "optional.jar");
    put("thin.jar", Jars.saying("thin").manifest("Class-Path", "lib/words.jar conf/"));
    put(
        "whole.jar",
        Jars.saying("whole")
            .manifest("Class-Path", ". deps/words.jar")
            .resource("lib/words.jar", empty.toBytes()));
    start();

    assertThat(greetings()).containsExactly("thin", "whole");
    assertThat(problems())
        .isEqualTo(
            "thin.jar\n  [ignored-class-path] Its manifest's Class-Path is not followed, so it does not get lib/words.jar, conf/. Pack the libraries into its lib/ folder, or put it and them into one subfolder. If the host provides them, leave the header out.");
  }
}
