package dev.mortise.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point of {@code mortise.jar}. */
@Command(
    name = "mortise",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Mortise.Version.class,
    usageHelpWidth = 100,
    abbreviateSynopsis = true,
    description = "Lists, checks, explains and draws plug-ins. It never runs their code.",
    subcommands = {
      ListCommand.class,
      CheckCommand.class,
      WhyCommand.class,
      GraphCommand.class,
      IndexCommand.class,
      LeaksCommand.class,
      CommandLine.HelpCommand.class
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  mortise check plugins --host app.jar",
      "  mortise why Checkout plugins --host app.jar",
      "  mortise help check"
    })
public final class Mortise {
  static final int YES = 0;
  static final int NO = 1;
  static final int WRONG_CALL = 2;

  private Mortise() {}

  /** Runs a command, and exits with its code. */
  public static void main(String[] arguments) {
    System.exit(
        run(
            new PrintWriter(System.out, false, StandardCharsets.UTF_8),
            new PrintWriter(System.err, false, StandardCharsets.UTF_8),
            arguments));
  }

  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    try {
      return new CommandLine(new Mortise())
          .setOut(out)
          .setErr(err)
          .setCaseInsensitiveEnumValuesAllowed(true)
          // A qualifier's name starts with an @.
          .setExpandAtFiles(false)
          .setExecutionExceptionHandler((failure, command, parsed) -> explain(failure, err))
          .execute(arguments);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int explain(Exception failure, PrintWriter err) {
    if (failure instanceof WrongCall) {
      err.println("mortise: " + Text.line(String.valueOf(failure.getMessage())));
    } else if (failure instanceof IOException) {
      err.println("mortise: " + Text.line(failure.toString()));
    } else {
      failure.printStackTrace(err);
    }
    return WRONG_CALL;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Mortise.class.getPackage().getImplementationVersion();
      return new String[] {"mortise " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
