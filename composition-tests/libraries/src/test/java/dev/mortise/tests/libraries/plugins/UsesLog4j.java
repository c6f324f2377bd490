package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.config.Configurator;

@Library(
    name = "Log4j 2",
    jars = {"log4j-core", "log4j-api"},
    resource = {"log4j2.component.properties", "log4j2.isWebapp=true"})
@Export(Work.class)
public class UsesLog4j implements Work, AutoCloseable {

  @Override
  public String run(Ports ports) throws Exception {
    Path configuration =
        Files.writeString(
            Path.of("log4j2.xml"),
            """
    <Configuration>
      <Appenders><File name="file" fileName="own.log" append="false"><PatternLayout pattern="%msg"/></File></Appenders>
      <Loggers><Root level="info"><AppenderRef ref="file"/></Root></Loggers>
    </Configuration>
    """);
    Configurator.initialize("own", configuration.toString());
    LogManager.getLogger(UsesLog4j.class).info("{}", TEXT);
    return Files.readString(Path.of("own.log"));
  }

  @Override
  public void close() {
    LogManager.shutdown();
  }
}
