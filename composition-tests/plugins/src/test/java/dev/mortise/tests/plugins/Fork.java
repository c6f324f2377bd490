package dev.mortise.tests.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A tool of the JDK that runs the tests, in a process of its own. */
final class Fork implements AutoCloseable {
  private final Process process;
  private final Path output;

  Fork(Path temp, Map<String, String> environment, String tool, List<?> arguments)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", tool).toString());
    arguments.forEach(argument -> command.add(argument.toString()));
    output = Files.createTempFile(temp, tool, ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
    builder.environment().putAll(environment);
    process = builder.start();
  }

  /** Runs a tool to its end, and returns what it printed. */
  static String run(Path temp, String tool, Object... arguments) throws Exception {
    try (Fork fork = new Fork(temp, Map.of(), tool, List.of(arguments))) {
      return fork.finish(Duration.ofMinutes(3));
    }
  }

  /** Starts {@code java} on the class path of the tests. */
  static Fork java(Path temp, Map<String, String> environment, Object... arguments)
      throws IOException {
    List<Object> all = new ArrayList<>(List.of("-cp", System.getProperty("java.class.path")));
    all.addAll(List.of(arguments));
    return new Fork(temp, environment, "java", all);
  }

  String output() throws IOException {
    return new String(Files.readAllBytes(output), UTF_8);
  }

  /** Ends the process's input, expects it to succeed, and returns what it printed. */
  String finish(Duration patience) throws Exception {
    process.getOutputStream().close();
    assertThat(process.waitFor(patience.toSeconds(), TimeUnit.SECONDS)).as("%s", output()).isTrue();
    assertThat(process.exitValue()).as("%s", output()).isZero();
    return output();
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
