package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mortise.container.CompositionContainer;
import dev.mortise.definition.PartDefinition;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.plugin.PluginInfo;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A module runs as a plug-in from its compiler's output. */
class ProjectTest {
  private static final String SUPPLIER = "java.util.function.Supplier";
  private static final PluginJar LIBRARY =
      PluginJar.ofSource(
          "package words; public class Words { public static String get() { return \"library\"; } }");

  @TempDir Path temp;
  private DirectoryCatalog plugins;
  private CompositionContainer container;

  private static PluginJar version(String expression) {
    return PluginJar.ofSource(
            """
        package shop;
        @dev.mortise.Export(name = "text", value = %1$s.class) public class Text implements %1$s<String> { public String get() { return new Helper().get(); } }
        public class Helper { String get() { return %2$s; } }
        @dev.mortise.Export public class Other {}
        """
                .formatted(SUPPLIER, expression))
        .compiledAgainst(LIBRARY);
  }

  private Path module() {
    return temp.resolve("shop-2");
  }

  private void write(String file, byte[] content) throws IOException {
    Files.createDirectories(module().resolve(file).getParent());
    Files.write(module().resolve(file), content);
  }

  private void write(String file, String text) throws IOException {
    write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  private void compile(PluginJar jar, String folder, Predicate<String> wanted) throws IOException {
    for (var entry : jar.entries().entrySet()) {
      if (entry.getKey().endsWith(".class") && wanted.test(entry.getKey())) {
        write(folder + "/" + entry.getKey(), entry.getValue());
      }
    }
  }

  private void start(UnaryOperator<DirectoryCatalog.Builder> settings) throws IOException {
    plugins =
        settings
            .apply(
                DirectoryCatalog.builder(Files.createDirectories(temp.resolve("plugins")))
                    .project(module()))
            .build();
    container = CompositionContainer.of(plugins);
  }

  @AfterEach
  void close() {
    container.close();
    plugins.close();
  }

  private Object text() {
    return container.get(Supplier.class, "text").get();
  }

  @Test
  void aRecompileIsFollowedAndTheIdIsTheFoldersName() throws Exception {
    compile(version("\"one\""), "target/classes", name -> true);
    version("\"packaged\"").id("shop-2", "9").writeTo(temp.resolve("plugins/shop.jar"));
    start(builder -> builder.watch(Duration.ofHours(1)));
    assertThat(container.report().toString()).contains("the project shop-2 overrides it");
    assertThat(text()).isEqualTo("one");

    compile(version("\"two\""), "target/classes", name -> true);

    await().until(() -> text().equals("two"));
    assertThat(plugins.plugins()).extracting(PluginInfo::id).containsOnly("shop-2");
    assertThat(plugins.awaitUnloading(Duration.ofSeconds(20))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s\n%s\n", "\ufeff%s \r\n\r\n %s\r\n", "%s\r%s"})
  void gradlesOutputsAreJoinedWithTheLibrariesAndTheDescriptor(String form) throws IOException {
    PluginJar jar = version("words.Words.get()");
    compile(jar, "build/classes/java/main", name -> name.contains("Helper"));
    compile(jar, "build/classes/kotlin/main", name -> !name.contains("Helper"));
    write("build/classes/java/test/shop/Test.txt", "");
    write("build/resources/main/page.html", "");
    write("build/mortise/project/MANIFEST.MF", "Plugin-Id: till\nPlugin-Version: 3\n");
    write(
        "build/mortise/project/libraries.txt",
        form.formatted("format 1", LIBRARY.writeTo(temp.resolve("a folder/words.jar"))));
    start(builder -> builder);

    assertThat(text()).isEqualTo("library");
    assertThat(plugins.plugins()).singleElement().hasToString("till 3 (shop-2): ACTIVE");
    assertThat(plugins.resource("till", "page.html")).isPresent();
    assertThat(plugins.resource("till", "shop/Test.txt")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "target, no classes",
    "target/classes/shop/Helper.class, uses shop.Helper",
    "target/classes/shop/Other.class, shop/Other.class is absent",
    "target/classes/page.html, page.html is absent",
    "target/mortise, descriptor",
    "words.jar, words.jar is absent"
  })
  void anUnfinishedOutputLeavesTheOldVersionServing(String deleted, String reason)
      throws IOException {
    write("pom.xml", "");
    write("src/main/kotlin/Parts.kt", "package shop\n\n@Export class Other");
    write("src/main/resources/page.html", "");
    build("one");
    start(builder -> builder);

    build("two");
    try (Stream<Path> files = Files.walk(module().resolve(deleted))) {
      files
          .sorted(Comparator.reverseOrder())
          .forEach(file -> assertThat(file.toFile().delete()).isTrue());
    }
    plugins.refresh();
    assertThat(text()).isEqualTo("one");
    assertThat(container.report().toString()).contains("not finished", reason);

    build("three");
    plugins.refresh();
    assertThat(text()).isEqualTo("three");
    assertThat(container.report().problems()).isEmpty();
  }

  private void build(String text) throws IOException {
    compile(version("\"" + text + "\""), "target/classes", name -> true);
    write("target/classes/page.html", "");
    write("target/mortise/project/MANIFEST.MF", "Plugin-Id: till\n");
    write(
        "target/mortise/project/libraries.txt",
        "format 1\n" + LIBRARY.writeTo(module().resolve("words.jar")));
  }

  @Test
  void aClassWhoseSourceIsGoneMayGoToo() throws IOException {
    build("one");
    start(builder -> builder);

    Files.delete(module().resolve("target/classes/shop/Other.class"));
    plugins.refresh();

    assertThat(plugins.parts()).extracting(PartDefinition::name).containsExactly("shop.Text");
  }

  @Test
  void aNewClassThatIsNotWrittenYetIsWaitedFor() throws IOException {
    build("one");
    start(builder -> builder);
    String source = "package shop;\npublic class Newer {}";
    write("src/main/java/shop/Newer.java", source);

    compile(
        version("new Newer().getClass().getName()").source(source),
        "target/classes",
        name -> !name.contains("Newer"));
    plugins.refresh();

    assertThat(text()).isEqualTo("one");
  }

  @Test
  void aLibraryMayChangeItsFormButNotGoWhileItIsUsed() throws IOException {
    String list = "target/mortise/project/libraries.txt";
    compile(LIBRARY, "sibling", name -> true);
    compile(version("words.Words.get()"), "target/classes", name -> true);
    write(list, "format 1\n" + module().resolve("sibling"));
    start(builder -> builder);

    compile(version("words.Words.get() + 2"), "target/classes", name -> true);
    write(list, "format 1\n" + LIBRARY.writeTo(module().resolve("words.jar")));
    plugins.refresh();
    assertThat(text()).isEqualTo("library2");

    write(list, "format 1\n");
    plugins.refresh();
    assertThat(text()).isEqualTo("library2");
    assertThat(container.report().toString()).contains("uses words.Words");
  }

  @Test
  void theStateFolderKeepsNoCopyOfIt() throws IOException {
    build("one");
    start(builder -> builder.stateFolder(temp.resolve("state")));
    close();
    Files.writeString(temp.resolve("plugins/till.jar"), "no zip");

    plugins =
        DirectoryCatalog.builder(temp.resolve("plugins"))
            .stateFolder(temp.resolve("state"))
            .build();
    container = CompositionContainer.of(plugins);

    assertThat(plugins.parts()).isEmpty();
  }

  @Test
  void aWrongFolderAndALaterFormatAreNamed() throws IOException {
    start(builder -> builder);
    assertThat(container.report().toString()).contains("shop-2", "no such project folder");

    build("one");
    write("target/mortise/project/libraries.txt", "format 2\n");
    plugins.refresh();

    assertThat(container.report().toString()).contains("libraries.txt", "format 1");
  }

  @Test
  void itDoesNotGetPastTheTrustSettings() throws IOException {
    build("one");
    start(builder -> builder.trustChecksums("0".repeat(64)));

    assertThat(plugins.parts()).isEmpty();
    assertThat(container.report().toString()).contains("untrusted-plugin");
  }
}
