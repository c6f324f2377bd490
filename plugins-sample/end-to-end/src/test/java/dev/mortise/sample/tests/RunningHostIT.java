package dev.mortise.sample.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.strike.StrikeMacro;
import com.example.strike.StrikeRenderer;
import dev.mortise.testkit.PluginJar;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One host that is never restarted, while its files change. */
class RunningHostIT {
  private static final String LINK = "<a href=\"/title-of-page\">Title of Page</a>";
  private static final String IMPORTS =
      """
      package com.example;
      import dev.mortise.Export;
      import dev.mortise.sample.wiki.*;
      import java.util.List;
      """;

  private static Path plugins;
  private static Path settings;
  private static String defaultSettings;
  private static Host host;

  @BeforeAll
  static void start(@TempDir Path scratch) throws IOException {
    plugins = scratch.resolve("my plugins");
    host = Host.serving(scratch, plugins);
    settings = scratch.resolve("wiki.xml");
    defaultSettings = Files.readString(settings);
  }

  @AfterAll
  static void stop() {
    host.close();
  }

  @AfterEach
  void undoTheChanges() throws IOException {
    Files.writeString(settings, defaultSettings);
    try (Stream<Path> jars = Files.list(plugins)) {
      for (Path jar : jars.toList()) {
        Files.delete(jar);
      }
    }
    Host.eventually(
        () ->
            assertThat(host.page())
                .contains("None yet", "<title>Mortise wiki<")
                .doesNotContain("title=\"Problem"));
  }

  @Test
  void theHostPrintsItsFolderAndACommandToTry() throws Exception {
    assertThat(host.output())
        .contains("Watching plug-ins in " + plugins)
        .containsPattern("cp .*title-links.jar'? " + Pattern.quote("'" + plugins + "'/"));
  }

  @Test
  void aJarIsDroppedReplacedAndDeleted() throws Exception {
    assertThat(host.page()).contains("<strong>bold</strong>").doesNotContain(LINK);
    List<String> revision = host.get("status").headers().allValues("Wiki-Revision");

    Path jar = Files.copy(Host.BUILT.resolve("title-links.jar"), plugins.resolve("links.jar"));
    Host.eventually(
        () -> assertThat(host.page()).contains(LINK, "<td>links.jar</td><td>ACTIVE</td>"));
    Host.eventually(
        () ->
            assertThat(host.get("status").headers().allValues("Wiki-Revision"))
                .isNotEqualTo(revision));

    Files.write(
        jar,
        PluginJar.ofSource(markup("Keys", "\\[(.+?)]", "return Html.element(\"kbd\", html);"))
            .id("title-links", "2")
            .toBytes());
    Host.eventually(
        () -> assertThat(host.page()).contains("<kbd>Title of Page</kbd>").doesNotContain(LINK));

    Files.delete(jar);
    Host.eventually(() -> assertThat(host.page()).doesNotContain("<kbd>", LINK, "links.jar"));
  }

  @Test
  void theCountOfViewsSurvivesAReplacementAndAnEditOfItsSettings() throws Exception {
    Path jar = Files.copy(Host.BUILT.resolve("page-views.jar"), plugins.resolve("views.jar"));
    Host.eventually(() -> assertThat(host.page()).contains("<td>views.jar</td><td>ACTIVE</td>"));
    assertThat(host.preview("{views} {views}")).isEqualTo("1 views 2 views");

    Path next = Files.copy(jar, plugins.resolve(".next"));
    try (FileSystem entries = FileSystems.newFileSystem(next)) {
      Files.writeString(entries.getPath("changes.txt"), "none");
    }
    Files.move(next, jar, StandardCopyOption.ATOMIC_MOVE);
    Host.eventually(() -> assertThat(host.output()).contains("REPLACED page-views"));
    assertThat(host.preview("{views}")).isEqualTo("3 views");

    Files.writeString(
        settings.resolveSibling("data/page-views.properties"), "label=visits\nsave-every=1s");
    Host.eventually(() -> assertThat(host.preview("{views}")).matches("([4-9]|\\d\\d+) visits"));
  }

  @Test
  void aDamagedJarIsShownByNameAsText() throws Exception {
    Files.writeString(plugins.resolve("a&b.jar"), "not a jar");
    Host.eventually(
        () ->
            assertThat(host.page())
                .contains("<td>a&amp;b.jar</td><td>FAILED</td>", "title=\"Problem\"")
                .doesNotContain("a&b"));
  }

  @Test
  void aFaultyPlugInCostsOnlyItsOwnMarkup() throws Exception {
    PluginJar.ofSource(
            markup("Throws", "@(a)", "throw new NoClassDefFoundError(\"<gone>\");"),
            markup("Null", "@(b)", "return null;"),
            markup("Script", "@(c)", "return Html.element(\"script\", html);"),
            markup("NoGroup", "@d", "return html;"),
            markup("Backtracks", "((x+)\\2?)+y", "return html;"),
            markup("Augmented", "@(e)", "return Html.element(\"mark\", html);"),
            IMPORTS
                + """
                @Export(ScopeAugmenter.class)
                public class Overreach implements ScopeAugmenter {
                  public String macro() { return "Augmented"; }
                  public List<Scope> augment(List<Scope> scopes, String text) {
                    return List.of(new Scope("bold", 0, 1, 2, text.length() + 1));
                  }
                }
                """)
        .writeTo(plugins.resolve("faulty.jar"));
    Host.eventually(() -> assertThat(host.page()).contains("faulty.jar"));

    assertThat(host.preview("*@a @b @c @d @e* " + "x".repeat(60)))
        .startsWith("<strong>@a @b @c @d <mark>e</mark></strong> xxx")
        .contains(
            "The renderer of &quot;Throws&quot; failed: java.lang.NoClassDefFoundError: &lt;gone&gt;",
            "it returned null",
            "&lt;script&gt; is not one of",
            "The macro &quot;NoGroup&quot; failed",
            "backtracks too much",
            "ends after the text");
  }

  @Test
  void anEditOfTheSettingsChangesTheTitleAndWhatIsTimed() throws Exception {
    assertThat(host.page())
        .containsPattern("Renderer.render: [1-9]\\d* calls")
        .doesNotContain("Renderer.scope");

    Files.writeString(
        settings,
        defaultSettings
            .replace("Mortise wiki", "Q&amp;A")
            .replace("method=\"render\"", "method=\"*\""));
    Host.eventually(
        () -> assertThat(host.page()).contains("<title>Q&amp;A</title>", "Renderer.scope: "));
  }

  @Test
  void aBrokenEditIsShownAndTheLastGoodSettingsStay() throws Exception {
    Files.writeString(settings, defaultSettings.replace("Mortise wiki</value>", "Other"));
    Host.eventually(() -> assertThat(host.page()).contains("wiki.xml, line"));
    assertThat(host.get("title").body()).isEqualTo("Mortise wiki");
  }

  @Test
  void theTutorialsPlugInKeepsRunningUntilTheImportOfItsSuccessorIsSupplied() throws Exception {
    Path jar = plugins.resolve("strike-1.0.jar");
    PluginJar.ofClasses(StrikeMacro.class, StrikeRenderer.class).writeTo(jar);
    Host.eventually(() -> assertThat(host.preview("~~a~~")).isEqualTo("<del>a</del>"));

    PluginJar.ofClasses(StrikeMacro.class, com.example.strike.tooltip.StrikeRenderer.class)
        .writeTo(jar);
    Host.eventually(() -> assertThat(host.page()).contains("[missing-export]", "strike.tooltip"));
    Host.eventually(() -> assertThat(host.page()).contains("<td>REFUSED</td>"));
    assertThat(host.preview("~~a~~")).isEqualTo("<del>a</del>");

    Files.writeString(
        settings,
        defaultSettings.replace(
            "</mortise>", "<value name=\"strike.tooltip\">Old</value></mortise>"));
    Host.eventually(
        () -> assertThat(host.preview("~~a~~")).isEqualTo("<mark title=\"Old\">a</mark>"));
  }

  /** Returns the source of a class that is both a macro and its renderer. */
  private static String markup(String name, String regex, String renderBody) {
    return IMPORTS
        + """
        @Export(Macro.class) @Export(Renderer.class)
        public class %1$s implements Macro, Renderer {
          public String name() { return "%1$s"; }
          public String scope() { return "%1$s"; }
          public List<Rule> rules() { return List.of(new Rule("%1$s", "%2$s")); }
          public Html render(String text, Html html) { %3$s }
        }
        """
            .formatted(name, regex.replace("\\", "\\\\"), renderBody);
  }
}
