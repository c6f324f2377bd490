package dev.mortise.cli;

import dev.mortise.internal.index.ExternalClasses;
import dev.mortise.internal.index.IndexFile;
import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.model.Fault;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.scanning.PluginIndexer;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.Severity;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URLClassLoader;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "index",
    description = "Writes the index into a jar or class folder, so that start-up needs no scan.",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:The index is written.",
      "1:It cannot be written; or it is, but has a faulty part.",
      "2:The call is wrong."
    },
    footer = {
      "  mortise index build/libs/shop-2.1.jar --host contracts.jar",
      "  mortise index build/classes/java/main --host \"$CLASSPATH\""
    })
final class IndexCommand implements Callable<Integer> {
  private static final int MOST_NAMES = 5;

  @Parameters(paramLabel = "PATH", description = "A jar, a packaged plug-in or a class folder.")
  private Path path;

  @Option(names = "--json", description = "Writes JSON.")
  private boolean json;

  @Mixin private HostOption host;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    if (!Files.exists(path)) {
      throw new WrongCall(path + " does not exist.");
    }
    // An index at its top would make a folder of plug-ins pass for one plug-in.
    if (Files.isDirectory(path) && PluginFolder.holdsPlugins(path)) {
      throw new WrongCall(path + " is a folder of plug-ins; index each of them on its own.");
    }
    try (Scratch scratch = new Scratch();
        URLClassLoader loader = host.open(scratch)) {
      byte[] bytes;
      try {
        bytes = PluginIndexer.index(path, loader);
        IndexFile.store(bytes, path);
      } catch (IOException e) {
        String why = e instanceof FileSystemException ? e.toString() : e.getMessage();
        spec.commandLine().getErr().println(Text.line(path + " cannot be indexed") + ": " + why);
        return Mortise.NO;
      }
      return report(PartIndex.ownResult(bytes, loader, Origin.of(path.toString())));
    }
  }

  private int report(PartIndex index) {
    List<Problem> problems = new ArrayList<>();
    for (Part part : Composition.withMembers(index.parts()).toList()) {
      for (Fault fault : part.faults) {
        problems.add(
            Problem.builder(fault.code(), part.name, fault.message()).origin(part.origin).build());
      }
      problems.addAll(part.warningsAsProblems());
    }
    List<String> absent = ExternalClasses.absentFrom(index);
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      Json.document()
          .with("parts", index.parts().stream().map(Part::name).toList())
          .with("absentClasses", absent)
          .with("problems", problems)
          .printTo(out);
    } else {
      out.println(
          "Indexed "
              + Text.count(index.parts().size(), "part")
              + " in "
              + Text.line(path.toString()));
      problems.forEach(problem -> out.println("\n" + problem));
      if (!absent.isEmpty()) {
        out.println(
            "\nA host that has these classes will ignore the index, unless you add them to --host: "
                + Text.line(String.join(", ", absent.stream().limit(MOST_NAMES).toList()))
                + (absent.size() > MOST_NAMES ? ", ..." : ""));
      }
    }
    return problems.stream().noneMatch(each -> each.code().severity() == Severity.ERROR)
        ? Mortise.YES
        : Mortise.NO;
  }
}
