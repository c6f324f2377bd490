package dev.mortise.cli;

import dev.mortise.report.CompositionReport;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import dev.mortise.report.Severity;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "check",
    description = "Checks that everything composes; if not, gives the root causes first.",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:Everything composes.", "1:Something does not.", "2:The call is wrong."},
    footer = {
      "  mortise check plugins --host app.jar",
      "  mortise check shop-2.1.jar --host 'lib/*' --supplied Clock --supplied 'String#shop.key'",
      "  mortise check plugins --host app.jar --expect-rejected LegacyExporter"
    })
final class CheckCommand implements Callable<Integer> {
  @Parameters(paramLabel = "PATH", description = Inputs.PATHS)
  private List<Path> paths = new ArrayList<>();

  @Option(
      names = "--expect-rejected",
      paramLabel = "NAME",
      description = "A part or plug-in that is meant not to compose. It is a failure if it does.")
  private List<String> expectations = new ArrayList<>();

  @Option(names = "--fail-on-warning", description = "Counts warnings as failures.")
  private boolean failOnWarning;

  @Mixin private Inputs inputs;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    return Composition.examine(paths, inputs, this::check);
  }

  private int check(Composition composition) {
    List<Problem> all = composition.report.problems();
    List<Problem> expected =
        all.stream()
            .filter(each -> expectations.stream().anyMatch(name -> meets(each, name)))
            .toList();
    List<Problem> problems = new ArrayList<>(all);
    problems.removeAll(expected);
    List<String> unmet =
        expectations.stream()
            .filter(name -> expected.stream().noneMatch(each -> meets(each, name)))
            .toList();
    boolean passes = unmet.isEmpty() && problems.stream().noneMatch(this::fails);

    PrintWriter out = spec.commandLine().getOut();
    if (inputs.json) {
      Json.document()
          .with("ok", passes)
          .with(
              "plugins",
              composition.plugins.stream().map(each -> Json.of(each, composition.folder)).toList())
          .with("problems", problems)
          .with("expected", expected)
          .with("unmetExpectations", unmet)
          .printTo(out);
    } else {
      out.print(passes ? "OK: " : "FAILED: ");
      out.print(Text.count(composition.plugins.size(), "plug-in") + ", ");
      out.println(new CompositionReport(composition.report.parts(), problems));
      expected.forEach(each -> out.println("\nRejected as expected: " + each.subject()));
      unmet.forEach(
          name -> out.println("\nExpected to be rejected, but is not: " + Text.line(name)));
      hint(problems).ifPresent(hint -> out.println("\n" + hint));
    }
    return passes ? Mortise.YES : Mortise.NO;
  }

  private boolean fails(Problem problem) {
    Severity severity = problem.code().severity();
    return severity == Severity.ERROR || (failOnWarning && severity == Severity.WARNING);
  }

  private static boolean meets(Problem problem, String name) {
    return problem.code().severity() == Severity.ERROR
        && (isAbout(problem, name)
            // An exporting member falls with its class.
            || problem.causes().stream()
                .anyMatch(cause -> isAbout(cause, name) && isMember(problem, cause)));
  }

  private static boolean isAbout(Problem problem, String name) {
    boolean isFile = problem.origin().map(Origin::location).equals(Optional.of(problem.subject()));
    return (isFile ? name.equals(problem.subject()) : Text.names(name, problem.subject()))
        || problem.origin().flatMap(Origin::pluginId).equals(Optional.of(name));
  }

  private static boolean isMember(Problem member, Problem declarer) {
    return member.subject().startsWith(declarer.subject() + ".")
        || member.subject().startsWith(declarer.subject() + " ");
  }

  private Optional<String> hint(List<Problem> problems) {
    List<ProblemCode> roots =
        problems.stream().filter(each -> each.causes().isEmpty()).map(Problem::code).toList();
    if (!inputs.host.isGiven()
        && (roots.contains(ProblemCode.MISSING_CLASS)
            || roots.contains(ProblemCode.UNRESOLVED_CLASS)
            || roots.contains(ProblemCode.EMPTY_PLUGIN))) {
      return Optional.of("The host's classes are not known; give its class path with --host.");
    }
    return roots.contains(ProblemCode.MISSING_EXPORT)
        ? Optional.of("If the host supplies a contract at run time, declare it with --supplied.")
        : Optional.empty();
  }
}
