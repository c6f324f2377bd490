package dev.mortise.tests.libraries.plugins;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.joran.JoranConfigurator;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import ch.qos.logback.core.joran.spi.JoranException;
import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.xml.sax.InputSource;

@Library(
    name = "Logback",
    jars = {"logback-classic", "logback-core"})
@Export(Work.class)
public class UsesLogback implements Work, AutoCloseable {
  private final LoggerContext logging = new LoggerContext();

  public UsesLogback() throws JoranException {
    logging.setMDCAdapter(new LogbackMDCAdapter());
    JoranConfigurator configurator = new JoranConfigurator();
    configurator.setContext(logging);
    configurator.doConfigure(
        new InputSource(
            new StringReader(
                """
    <configuration>
      <appender name="file" class="ch.qos.logback.core.FileAppender">
        <file>own.log</file><append>false</append><encoder><pattern>%msg</pattern></encoder>
      </appender>
      <root level="info"><appender-ref ref="file"/></root>
    </configuration>
    """)));
  }

  @Override
  public String run(Ports ports) throws Exception {
    logging.getLogger("own").info("{}", TEXT);
    return Files.readString(Path.of("own.log"));
  }

  @Override
  public void close() {
    logging.stop();
  }
}
