package dev.mortise.tests.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.mortise.Handle;
import dev.mortise.container.CompositionContainer;
import dev.mortise.management.Management;
import dev.mortise.management.MortiseMXBean;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.testkit.PluginJar;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.management.JMX;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The MXBean, through the platform's server as a console sees it. */
class ManagementTest {
  private static PluginJar job(String version) {
    return PluginJar.ofSource(
            "@dev.mortise.Export(Runnable.class) public class Job implements Runnable { public void run() {} }")
        .id("job", version);
  }

  @Test
  void itShowsAHostAndActsOnIt(@TempDir Path folder) throws Exception {
    ObjectName name = new ObjectName("dev.mortise:type=Host,name=\"shop\"");
    var server = ManagementFactory.getPlatformMBeanServer();
    try (var plugins = DirectoryCatalog.of(folder);
        var container = CompositionContainer.of(plugins)) {
      AutoCloseable registration = Management.of(container, plugins).register("shop");
      MortiseMXBean host = JMX.newMXBeanProxy(server, name, MortiseMXBean.class);
      job("1").writeTo(folder.resolve("job.jar"));
      Files.writeString(folder.resolve("broken.jar"), "no zip");
      host.refresh();
      assertThat(host.getPlugins())
          .contains(new MortiseMXBean.PluginRow("job", "1", "job.jar", "ACTIVE"));
      assertThat(host.getParts())
          .extracting(MortiseMXBean.PartRow::state)
          .containsExactly("AVAILABLE");
      assertThat(host.getProblems())
          .extracting(MortiseMXBean.ProblemRow::code)
          .containsExactly("damaged-plugin");

      Handle<List<Runnable>> held = container.live(Runnable.class).hold();
      Runnable kept = held.get().get(0);
      host.disable("job");
      assertThat(host.getWaitingFor()).singleElement().asString().contains("running calls of Job");
      held.close();
      await().until(() -> host.getWaitingFor().isEmpty() && host.getUncollectedLoaders() == 1);
      kept.run();

      host.enable("job");
      assertThat(container.has(Runnable.class)).isTrue();
      assertThatThrownBy(() -> host.disable("jbo"))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("jbo");
      assertThatThrownBy(() -> Management.of(container).register("shop"))
          .isInstanceOf(IllegalStateException.class);
      registration.close();
      assertThat(server.isRegistered(name)).isFalse();
    }
  }
}
