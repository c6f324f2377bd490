package dev.mortise.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that describe the host in which plug-ins are judged. */
final class Inputs {
  static final String PATHS = "A folder of plug-ins, or one plug-in: a jar, zip or class folder.";

  @Mixin HostOption host;

  @Option(
      names = "--host-package",
      paramLabel = "PACKAGE",
      description = "Takes the host's parts from this package only, not from its whole class path.")
  List<String> hostPackages = new ArrayList<>();

  @Option(
      names = "--host-version",
      paramLabel = "VERSION",
      description = "The version that Plugin-Requires is checked against.")
  @Nullable String hostVersion;

  @Option(
      names = "--service",
      paramLabel = "TYPE",
      description = "A type whose META-INF/services entries the host takes as exports.")
  List<String> services = new ArrayList<>();

  @Option(
      names = "--share",
      paramLabel = "PACKAGE",
      description = "A package that the host shares with its plug-ins.")
  List<String> shared = new ArrayList<>();

  @Option(
      names = "--isolate",
      paramLabel = "PACKAGE",
      description = "A package that the host hides from its plug-ins.")
  List<String> isolated = new ArrayList<>();

  @Option(
      names = "--supplied",
      paramLabel = "CONTRACT",
      description = "A contract that the host supplies at run time: TYPE, NAME, TYPE#NAME, TYPE#*.")
  List<String> supplied = new ArrayList<>();

  @Option(
      names = "--exclusive",
      paramLabel = "ID",
      description = "A plug-in whose parts the host treats as exclusive.")
  List<String> exclusive = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "FOLDER",
      description = "The host's data folder, for the settings in it. Default: PATH-data.")
  @Nullable Path data;

  @Option(
      names = "--state",
      paramLabel = "FOLDER",
      description = "The host's state folder, for what is disabled or refused. It is only read.")
  @Nullable Path state;

  @Option(names = "--json", description = "Writes JSON.")
  boolean json;
}
