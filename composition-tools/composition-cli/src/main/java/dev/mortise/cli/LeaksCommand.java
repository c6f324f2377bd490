package dev.mortise.cli;

import dev.mortise.internal.heap.Retention;
import dev.mortise.internal.heap.RetiredLoaders;
import dev.mortise.internal.heap.UnreadableDump;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "leaks",
    description = "Reads a host's heap dump, and names what holds the plug-ins that have left.",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:No plug-in that has left is in the dump.",
      "1:Some are.",
      "2:The call is wrong, or the dump cannot be read."
    },
    footer = {"  jcmd PID GC.heap_dump /tmp/host.hprof", "  mortise leaks /tmp/host.hprof"})
final class LeaksCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "A heap dump in the HPROF format.")
  private Path dump;

  @Option(names = "--json", description = "Writes JSON.")
  private boolean json;

  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    if (!Files.isRegularFile(dump)) {
      throw new WrongCall(dump + (Files.exists(dump) ? " is not a file." : " does not exist."));
    }
    List<Retention> held;
    try {
      held = RetiredLoaders.inDump(dump, new Progress(spec.commandLine().getErr()));
    } catch (UnreadableDump e) {
      throw new WrongCall(dump + " cannot be used. " + e.getMessage());
    }
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      Json.document()
          .with("loaders", held.stream().map(LeaksCommand::toJson).toList())
          .printTo(out);
    } else {
      out.println(
          held.isEmpty()
              ? "No plug-in that has left is still loaded."
              : "Still loaded: " + Text.count(held.size(), "plug-in loader") + ".");
      held.stream()
          .collect(Collectors.groupingBy(each -> each, LinkedHashMap::new, Collectors.counting()))
          .forEach((retention, times) -> print(retention, times, out));
    }
    return held.isEmpty() ? Mortise.YES : Mortise.NO;
  }

  private static Json toJson(Retention retention) {
    return new Json()
        .with(retention.origin())
        .with("hold", retention.hold())
        .with("chain", retention.chain())
        .with("remedy", retention.remedy().isEmpty() ? null : retention.remedy());
  }

  private static void print(Retention retention, long times, PrintWriter out) {
    out.println("\n" + retention.origin() + (times > 1 ? ", " + times + " times" : ""));
    out.println("  " + retention.verdict());
    retention.chain().forEach(step -> out.println("    " + Text.line(step)));
    if (!retention.remedy().isEmpty()) {
      out.println("  " + retention.remedy());
    }
  }

  /** Writes a line for each tenth, which suits a terminal and a log alike. */
  private static final class Progress implements DoubleConsumer {
    private final PrintWriter err;
    private int told;

    Progress(PrintWriter err) {
      this.err = err;
    }

    @Override
    public void accept(double done) {
      int tenths = (int) (done * 10);
      if (tenths > told) {
        told = tenths;
        err.println(
            (tenths < 5 ? "Reading the dump: " : "Following references: ") + tenths * 10 + "%");
        err.flush();
      }
    }
  }
}
