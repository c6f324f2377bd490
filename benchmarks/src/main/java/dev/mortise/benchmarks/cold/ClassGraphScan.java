package dev.mortise.benchmarks.cold;

import io.github.classgraph.ClassGraph;
import io.github.classgraph.ScanResult;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/**
 * Counts the exporting classes of a plug-in folder in one scan, which reads what Mortise needs
 * read.
 */
public final class ClassGraphScan {
  private ClassGraphScan() {}

  public static void main(String[] arguments) throws IOException {
    List<File> jars = List.of(Objects.requireNonNull(new File(arguments[0]).listFiles()));
    try (ScanResult scan = new ClassGraph().overrideClasspath(jars).enableAllInfo().scan()) {
      Outcome.print(scan.getClassesWithAnnotation("dev.mortise.Export").size());
    }
  }
}
