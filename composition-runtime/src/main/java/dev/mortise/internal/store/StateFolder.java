package dev.mortise.internal.store;

import dev.mortise.internal.archive.DescriptorText;
import dev.mortise.internal.archive.PrivateFolder;
import dev.mortise.internal.logging.Log;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a state folder. Each is written under another name, forced to disk and renamed. A
 * copy is there before the state names it, and goes only after it has ceased to; so a kill at any
 * moment leaves the state before or the state after. No failure here is thrown.
 */
public final class StateFolder {
  private static final String PARTIAL = ".partial";
  private static final String DAMAGED = "state.damaged-";
  private static final int MOST_BYTES = 16 << 20;

  private final Path folder;
  private final Path file;
  private final Path copies;
  private volatile List<Problem> problems = List.of();
  private @Nullable Problem writeFailure;
  private String written = "";
  private Set<String> named = Set.of();

  /** Set if the file could neither be read nor be put aside, so that it is not overwritten. */
  private boolean readOnly;

  public StateFolder(Path folder) {
    this.folder = folder;
    file = folder.resolve("state");
    copies = folder.resolve("copies");
  }

  public List<Problem> problems() {
    return problems;
  }

  public StoredState read() {
    StoredState state;
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        throw new IOException("It is not a file");
      }
      try (InputStream in = Files.newInputStream(file)) {
        state = StoredState.parse(DescriptorText.decode(in.readNBytes(MOST_BYTES)));
      }
    } catch (NoSuchFileException firstStart) {
      return new StoredState();
    } catch (IOException e) {
      readOnly = true;
      report(file, "It cannot be read, so nothing is stored in this run: " + e);
      return new StoredState();
    }
    if (state.laterFormat != null) {
      readOnly = true;
      report(
          file,
          "It is of format "
              + state.laterFormat
              + ", which this release of Mortise does not read. It is left as it is, and nothing is stored in this run.");
    } else if (state.damage != null) {
      putAside(state.damage);
    } else {
      written = state.toText();
      named = copiesNamedBy(state);
      deleteLeftovers();
    }
    return state;
  }

  private void putAside(String damage) {
    try {
      Path aside = folder.resolve(DAMAGED + System.currentTimeMillis());
      Files.copy(file, aside);
      report(
          file,
          "It is damaged: "
              + damage
              + ". What could be read is used, and it is kept as "
              + aside.getFileName()
              + ".");
    } catch (IOException e) {
      readOnly = true;
      report(
          file,
          "It is damaged: "
              + damage
              + ". What could be read is used, and nothing is stored in this run.");
    }
  }

  /** Deletes what a kill has left. While there is a damaged state, that may name any copy. */
  private void deleteLeftovers() {
    String[] names = Objects.requireNonNullElse(folder.toFile().list(), new String[0]);
    boolean anyDamaged = Arrays.stream(names).anyMatch(name -> name.startsWith(DAMAGED));
    for (String name : Objects.requireNonNullElse(copies.toFile().list(), new String[0])) {
      if (name.matches("[0-9a-f]{64}\\.jar(\\.partial)?")
          && (name.endsWith(PARTIAL) || (!anyDamaged && !named.contains(name.substring(0, 64))))) {
        PrivateFolder.deleteFile(copies.resolve(name).toFile());
      }
    }
  }

  public long timeOfState() {
    return DataFolder.timeOf(file);
  }

  public Path copyOf(String sha256) {
    return copies.resolve(sha256 + ".jar");
  }

  /**
   * Stores a state, unless it is stored.
   *
   * @param sources the file with each content that the state names and the folder may lack
   * @return whether it is stored now
   */
  public boolean write(StoredState state, Map<String, Path> sources) {
    String text = state.toText();
    if (readOnly || (text.equals(written) && sources.isEmpty())) {
      return !readOnly;
    }
    // An interrupt would close the channels, and is meant for something else.
    boolean interrupted = Thread.interrupted();
    try {
      Files.createDirectories(copies);
      for (Map.Entry<String, Path> source : sources.entrySet()) {
        try (InputStream in = Files.newInputStream(source.getValue())) {
          replace(copyOf(source.getKey()), in);
        }
      }
      replace(file, new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
      written = text;
      Set<String> before = new HashSet<>(named);
      named = copiesNamedBy(state);
      before.removeAll(named);
      before.forEach(sha256 -> PrivateFolder.deleteFile(copyOf(sha256).toFile()));
      setWriteFailure(null);
      return true;
    } catch (IOException e) {
      setWriteFailure(
          problem(
              folder,
              "The state cannot be stored, so the next start may find an earlier one: " + e));
      return false;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static Set<String> copiesNamedBy(StoredState state) {
    return state.served.values().stream()
        .map(StoredState.Served::sha256)
        .collect(Collectors.toSet());
  }

  private static void replace(Path target, InputStream content) throws IOException {
    Path partial = target.resolveSibling(target.getFileName() + PARTIAL);
    try {
      try (FileChannel out =
          FileChannel.open(
              partial,
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE,
              StandardOpenOption.TRUNCATE_EXISTING)) {
        content.transferTo(Channels.newOutputStream(out));
        out.force(true);
      }
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      PrivateFolder.deleteFile(partial.toFile());
    }
  }

  private void setWriteFailure(@Nullable Problem failure) {
    List<Problem> all = new ArrayList<>(problems);
    all.remove(writeFailure);
    if (failure != null) {
      all.add(failure);
      if (writeFailure == null) {
        Log.problem(failure);
      }
    }
    writeFailure = failure;
    problems = all;
  }

  public void report(Path path, String message) {
    Problem problem = problem(path, message);
    problems = Stream.concat(problems.stream(), Stream.of(problem)).toList();
    Log.problem(problem);
  }

  private static Problem problem(Path path, String message) {
    return Problem.builder(ProblemCode.STORAGE_FAILED, path.toString(), message).build();
  }
}
