package dev.mortise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.container.CompositionContainer;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Eager and exclusive parts, settings, several folders and the state folder. */
class LifecycleTest {
  private static final String PROPERTY = "mortise.test.eager";

  @TempDir Path temp;
  private Path plugins;

  private static PluginJar job(String version, String members) {
    return Shop.plugin(
            "job", "@Eager public class Job { @Import PluginContext plugin; " + members + " }")
        .id("job", version)
        .resource("settings.properties", "pause=1s");
  }

  @BeforeEach
  void writeTheJob() {
    plugins =
        job("1", "Job() { System.setProperty(\"" + PROPERTY + "\", \"ran\"); }")
            .writeTo(temp.resolve("plugins/job.jar"))
            .getParent();
  }

  @AfterEach
  void forgetTheRun() {
    System.clearProperty(PROPERTY);
  }

  @Test
  void traitsAreShownAndNoEagerPartIsBuilt() {
    assertThat(Run.of("list", plugins, "--exclusive", "job").exiting(0))
        .contains("job.Job, eager, exclusive");
    assertThat(Run.of("why", "Job", plugins).exiting(0))
        .contains("is eager")
        .doesNotContain("exclusive");
    Run.of("check", plugins, "--fail-on-warning").exiting(0);
    Run json = Run.of("list", plugins, "--json");

    assertThat(json.json("plugins.0.parts.0.eager")).isEqualTo("true");
    assertThat(json.json("plugins.0.descriptor.Plugin-Id")).isEqualTo("job");
    assertThat(System.getProperty(PROPERTY)).isNull();
  }

  @Test
  void settingsAreListedWithoutTheirValuesAndChecked() throws Exception {
    Path file = Files.createDirectory(temp.resolve("plugins-data")).resolve("job.properties");
    Files.writeString(file, "\npassword=hunter22");
    assertThat(Run.of("list", plugins).exiting(0))
        .contains(
            "setting password (" + file + ", line 2)",
            "setting pause (settings.properties in job.jar")
        .doesNotContain("hunter22");

    Files.writeString(file, "folder=C:\\users");
    assertThat(Run.of("check", plugins).exiting(1)).contains("invalid-setting", "line 1");
    assertThat(Run.of("why", "job", plugins).out()).contains("invalid-setting");
    Run.of("check", plugins, "--data", temp).exiting(0);
  }

  @Test
  void twoFoldersMayHaveAFileOfOneName() {
    Path other = job("2", "").writeTo(temp.resolve("other/job.jar")).getParent();

    assertThat(Run.of("list", plugins, other).exiting(0))
        .contains("job 2 (job.jar): ACTIVE", "job 1 (job.jar): SHADOWED");
  }

  @Test
  void theStateFolderTellsWhatWasRefusedAndIsOnlyRead() throws Exception {
    Path state = temp.resolve("state");
    try (var catalog = DirectoryCatalog.builder(plugins).stateFolder(state).build();
        var container = CompositionContainer.of(catalog)) {
      job("2", "Job() { throw new IllegalStateException(\"no queue\"); }")
          .writeTo(plugins.resolve("job.jar"));
      catalog.refresh();
      assertThat(container.report().hasErrors()).isTrue();
    }
    String stored = Files.readString(state.resolve("state"));

    assertThat(Run.of("why", "job", plugins, "--state", state).exiting(0))
        .contains("job 1 (job.jar): ACTIVE", "job 2 (job.jar): REFUSED", "no queue");
    Run.of("check", plugins, "--state", state).exiting(1);
    Files.delete(plugins.resolve("job.jar"));
    Run.of("list", plugins, "--state", state).exiting(0);
    assertThat(state.resolve("state")).hasContent(stored);
  }
}
