package dev.mortise.cli;

import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A copy of a host's state folder, so that a command writes nothing to the folder itself. */
final class StateCopy {
  final Path path;
  private final Path original;

  StateCopy(Path original, Scratch scratch) throws IOException {
    if (!Files.isDirectory(original)) {
      throw new WrongCall("--state names " + original + ", which is not a folder.");
    }
    this.original = original;
    path = scratch.newFolder().resolve("state");
    try (Stream<Path> files = Files.walk(original, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file :
          files.filter(each -> Files.isDirectory(each) || Files.isRegularFile(each)).toList()) {
        Path copy = path.resolve(original.relativize(file));
        if (Files.isDirectory(file)) {
          Files.createDirectories(copy);
        } else {
          Files.copy(file, copy);
        }
      }
    }
  }

  /** Has a problem name the user's file in place of its copy. */
  Problem ofOriginal(Problem problem) {
    return problem.code() == ProblemCode.STORAGE_FAILED
        ? Problem.builder(
                problem.code(),
                problem.subject().replace(path.toString(), original.toString()),
                problem.message().replaceFirst(", and it is kept as .*", "."))
            .build()
        : problem;
  }
}
