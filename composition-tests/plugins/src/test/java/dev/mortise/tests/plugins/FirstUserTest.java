package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.api.Greeter;
import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In a new JVM, a plug-in that is the first to use a part of the JDK unloads all the same. */
class FirstUserTest extends HostFixture {
  private static final Map<String, String> USES = new TreeMap<>();

  static {
    USES.put("async-channel", "java.nio.channels.AsynchronousSocketChannel.open().close();");
    USES.put(
        "async-file",
        "var file = java.nio.file.Files.createTempFile(null, null); try (var in = java.nio.channels.AsynchronousFileChannel.open(file)) { in.read(java.nio.ByteBuffer.allocate(1), 0).get(); } java.nio.file.Files.delete(file);");
    USES.put(
        "common-pool",
        "java.util.stream.IntStream.range(0, 1000).parallel().map(i -> i * i).sum();");
    USES.put(
        "drawing",
        "new java.awt.image.BufferedImage(9, 9, 1).createGraphics().fillOval(0, 0, 5, 5);");
    USES.put("event-queue", "java.awt.EventQueue.invokeAndWait(() -> {});");
    USES.put("http-client", "Kept.value = java.net.http.HttpClient.newHttpClient();");
    USES.put(
        "imageio",
        "javax.imageio.ImageIO.write(new java.awt.image.BufferedImage(1, 1, 1), \"png\", java.io.OutputStream.nullOutputStream());");
    USES.put("logging", "java.util.logging.Logger.getLogger(\"own\").fine(\"quiet\");");
    USES.put("login", "javax.security.auth.login.Configuration.getConfiguration();");
    USES.put(
        "management",
        "java.lang.management.ManagementFactory.getPlatformMBeanServer().getMBeanCount();");
    USES.put("preferences", "java.util.prefs.Preferences.userRoot().get(\"key\", \"\");");
    USES.put(
        "process",
        "new ProcessBuilder(ProcessHandle.current().info().command().orElseThrow(), \"-version\").redirectError(ProcessBuilder.Redirect.DISCARD).start().onExit().get();");
    USES.put("sound", "javax.sound.sampled.AudioSystem.getAudioFileTypes();");
    USES.put("swing-text", "new javax.swing.text.html.parser.ParserDelegator();");
    USES.put("tls", "javax.net.ssl.SSLContext.getDefault().createSSLEngine();");
    USES.put(
        "xml",
        "javax.xml.transform.TransformerFactory.newInstance().newTransformer().transform(new javax.xml.transform.dom.DOMSource(javax.xml.parsers.DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument()), new javax.xml.transform.stream.StreamResult(new java.io.StringWriter()));");
  }

  /** Calls each plug-in once, disables them all, and prints what holds any. */
  static final class UseAndUnload {
    private UseAndUnload() {}

    public static void main(String[] args) throws InterruptedException {
      try (var plugins = DirectoryCatalog.of(Path.of(args[0]));
          var host = CompositionContainer.of(plugins)) {
        List<String> ids = plugins.plugins().stream().map(PluginInfo::id).toList();
        ids.forEach(plugins::disable);
        for (String id : ids) {
          plugins.enable(id);
          System.out.println("> " + host.live(Greeter.class).proxy().greet());
          plugins.disable(id);
        }
        System.out.println(
            "> "
                + dev.mortise.leaks.Leaks.explain(
                    plugins, Duration.ofSeconds(Long.parseLong(args[1]))));
      }
    }
  }

  private List<String> run(int patience, String... flags) throws Exception {
    List<Object> arguments = new ArrayList<>(List.of(flags));
    arguments.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-Djava.awt.headless=true",
            "-Djava.util.prefs.userRoot=" + temp,
            UseAndUnload.class.getName(),
            folder,
            patience));
    try (Fork host = Fork.java(temp, Map.of(), arguments.toArray())) {
      return host.finish(PATIENCE)
          .lines()
          .filter(
              line ->
                  line.startsWith("> ")
                      || line.contains("[loader-retained]")
                      || line.startsWith("hook"))
          .toList();
    }
  }

  @Test
  void noSingletonOrThreadOfTheJdkKeepsIt() throws Exception {
    USES.forEach(
        (id, use) ->
            put(
                id + ".jar",
                Jars.running(
                    use + " return \"" + id + "\";", "class Kept { static Object value; }")));

    assertThat(run(15))
        .isEqualTo(
            Stream.concat(USES.keySet().stream(), Stream.of("[]"))
                .map(line -> "> " + line)
                .toList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "new java.awt.Canvas() {};",
        "new javax.swing.JPanel() {};",
        "java.awt.datatransfer.SystemFlavorMap.getDefaultFlavorMap();"
      })
  void anyWayToTheAppContextMayBeTheFirst(String use) throws Exception {
    put("p.jar", Jars.running(use + " return \"done\";", ""));

    assertThat(run(15)).containsExactly("> done", "> []");
  }

  /** Notes, whenever ImageIO asks it for providers, whether that thread is defining a class. */
  static final class WatchingHost {
    private WatchingHost() {}

    public static void main(String[] args) {
      Set<Boolean> defining = new TreeSet<>();
      ClassLoader watching =
          new ClassLoader(WatchingHost.class.getClassLoader()) {
            @Override
            public Enumeration<URL> getResources(String name) throws IOException {
              if (name.contains("imageio")) {
                defining.add(
                    StackWalker.getInstance()
                        .walk(
                            frames ->
                                frames.anyMatch(
                                    frame -> frame.getMethodName().equals("defineClass"))));
              }
              return super.getResources(name);
            }
          };
      try (var plugins = DirectoryCatalog.builder(Path.of(args[0])).hostLoader(watching).build();
          var host = CompositionContainer.of(plugins)) {
        System.out.print(host.get(Greeter.class).greet() + " " + defining);
      }
    }
  }

  /** Another thread that sets up the same might wait for that class. */
  @Test
  void nothingIsSetUpWhileAClassIsDefined() throws Exception {
    put(
        "p.jar",
        Jars.running(
            "return Class.forName(\"plug.Format\").getSimpleName();",
            "class Format extends javax.swing.JPanel {}"));

    try (Fork host = Fork.java(temp, Map.of(), WatchingHost.class.getName(), folder)) {
      assertThat(host.finish(PATIENCE)).isEqualTo("Format [false]");
    }
  }

  @Test
  void eachVersionHasItsImageFormatAndTakesItAlong() throws Exception {
    PluginJar jar =
        Jars.running(
                "var reader = javax.imageio.ImageIO.getImageReadersByFormatName(\"own\"); return \"\" + reader.hasNext() + Spi.made;",
                """
                public class Spi extends javax.imageio.spi.ImageReaderSpi {
                  static int made;
                  public Spi() { made++; names = new String[] {"own"}; }
                  public boolean canDecodeInput(Object source) { return false; }
                  public javax.imageio.ImageReader createReaderInstance(Object extension) { return null; }
                  public String getDescription(Locale locale) { return "own"; }
                }
                """)
            .resource("META-INF/services/javax.imageio.spi.ImageReaderSpi", "plug.Spi");
    put("a.jar", jar);
    put("b.jar", jar);

    assertThat(run(15)).containsExactly("> true1", "> true1", "> []");
  }

  @Test
  void aPluginThatDrawsCanStillMakeTheJvmHeadless() throws Exception {
    put(
        "p.jar",
        Jars.running(
            "System.setProperty(\"java.awt.headless\", \"true\"); javax.imageio.ImageIO.write(new java.awt.image.BufferedImage(1, 1, 1), \"png\", java.io.OutputStream.nullOutputStream()); return \"\" + java.awt.GraphicsEnvironment.isHeadless();",
            ""));

    try (Fork host =
        Fork.java(
            temp,
            Map.of(),
            "-Djava.awt.headless=false",
            UseAndUnload.class.getName(),
            folder,
            15)) {
      assertThat(host.finish(PATIENCE).lines()).containsExactly("> true", "> []");
    }
  }

  private void putThreadLocalsAndAHook() {
    put(
        "a.jar",
        Jars.running(
            "Own.LOCAL.set(this); return \"plain\";",
            "class Own { static final ThreadLocal<Object> LOCAL = new ThreadLocal<>(); }"));
    put(
        "b.jar",
        Jars.running(
            "Own.LOCAL.get().add(this); return \"supplied\";",
            "class Own { static final ThreadLocal<List<Object>> LOCAL = ThreadLocal.withInitial(ArrayList::new); }"));
    put(
        "c.jar",
        Jars.running(
            "Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println(\"hook ran\"), \"tidy\")); return \"hook\";",
            ""));
  }

  @Test
  void threadLocalsAndHooksAreNamedAndLeftAloneByDefault() throws Exception {
    putThreadLocalsAndAHook();

    assertThat(run(0))
        .satisfies(
            lines ->
                assertThat(lines)
                    .filteredOn(line -> line.contains("ThreadLocalMap$Entry.value"))
                    .hasSize(2))
        .anyMatch(line -> line.contains("ApplicationShutdownHooks") && line.contains("--add-opens"))
        .endsWith("hook ran");
  }

  @Test
  void theyAreClearedWhereJavaLangIsOpened() throws Exception {
    putThreadLocalsAndAHook();

    assertThat(run(15, "--add-opens=java.base/java.lang=ALL-UNNAMED"))
        .anyMatch(line -> line.contains("Its shutdown hook tidy") && line.contains("will not run"))
        .endsWith("> []");
  }

  /** Keeps a plug-in's object in a thread-local of its own, and has a hook. */
  static final class OwningHost {
    /** Made only when the plug-in is loaded already. */
    private static final class Late {
      static final ThreadLocal<Object> CURRENT = new ThreadLocal<>();
    }

    private OwningHost() {}

    public static void main(String[] args) {
      Runtime.getRuntime()
          .addShutdownHook(new Thread(() -> System.out.print(", and the hook ran")));
      try (var plugins = DirectoryCatalog.of(Path.of(args[0]));
          var host = CompositionContainer.of(plugins)) {
        Late.CURRENT.set(host.get(Greeter.class));
        plugins.disable("p");
        System.out.print("kept " + (Late.CURRENT.get() != null));
      }
    }
  }

  @Test
  void theHostsOwnThreadLocalsAndHooksStay() throws Exception {
    put("p.jar", Jars.saying("hi"));

    try (Fork host =
        Fork.java(
            temp,
            Map.of(),
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            OwningHost.class.getName(),
            folder)) {
      assertThat(host.finish(PATIENCE)).isEqualTo("kept true, and the hook ran");
    }
  }
}
