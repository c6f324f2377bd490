package dev.mortise.config;

import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.change.CatalogState;
import dev.mortise.internal.change.Proposal;
import dev.mortise.internal.change.Turn;
import dev.mortise.internal.concurrent.SlowTasks;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.values.Placeholders;
import dev.mortise.internal.watch.FolderWatcher;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The inner side of a {@link ConfigCatalog}: applies one edit at a time, or records why not. */
final class ConfigFile implements FolderWatcher.Looker {
  private static final int MOST_BYTES = 16 << 20;

  private final Settings settings;
  private final Placeholders placeholders = Placeholders.forValues();

  private final CatalogState<Wiring> wiring;
  private volatile List<Problem> problems = List.of();
  private volatile boolean closed;
  private volatile byte @Nullable [] lastRead;
  private @Nullable Refusal refusal;

  /** A container's no to the file as last read. A pin can end with no change, as a scope closes. */
  private record Refusal(long revision, boolean pinned, boolean hung) {}

  ConfigFile(Settings settings) {
    this.settings = settings;
    Mistakes mistakes = new Mistakes(settings.fileName());
    lastRead = read(mistakes);
    Wiring first = lastRead == null ? null : interpret(lastRead, null, mistakes);
    if (first == null) {
      throw new ChangeRefusedException(
          "Cannot use the configuration " + Origin.of(settings.file().toString()) + ".",
          mistakes.all(),
          null);
    }
    wiring = new CatalogState<>(settings.fileName(), first);
  }

  List<PartDefinition> parts() {
    return wiring.get().parts;
  }

  List<Problem> problems() {
    List<Problem> all = new ArrayList<>(problems);
    all.addAll(SlowTasks.of(wiring.turns));
    return List.copyOf(all);
  }

  AutoCloseable subscribe(Runnable listener) {
    return wiring.listeners().add(listener);
  }

  void refresh() {
    if (closed) {
      throw new IllegalStateException("The catalog is closed");
    }
    update(true, false);
  }

  @Override
  public void look(Set<Path> cued) {
    // Behind a link, the file changes when some other name in the folder does.
    if (cued.isEmpty() || cued.contains(settings.file()) || Files.isSymbolicLink(settings.file())) {
      update(false, cued.isEmpty());
    }
  }

  void close() {
    closed = true;
  }

  private void update(boolean asked, boolean polling) {
    if (wiring.turns.isBeingChangedByCaller()) {
      throw new IllegalStateException(
          "A part cannot refresh the configuration while it is being built, recomposed or closed for an edit of it");
    }
    // A mere look must not cost a slow constructor its turn.
    if (!asked
        && wiring.turns.isHeld()
        && Arrays.equals(read(new Mistakes(settings.fileName())), lastRead)) {
      return;
    }
    try (Turn turn = new Turn(wiring.turns)) {
      Mistakes mistakes = new Mistakes(settings.fileName());
      byte[] content = read(mistakes);
      if (closed || !(asked || !Arrays.equals(content, lastRead) || deservesAnotherTry(polling))) {
        return;
      }
      lastRead = content;
      refusal = null;
      Wiring next = content == null ? null : interpret(content, wiring.get(), mistakes);
      if (next == null || next.isSameAs(wiring.get())) {
        report(mistakes.all());
      } else {
        publish(turn, next);
      }
    }
  }

  private boolean deservesAnotherTry(boolean polling) {
    return refusal != null
        && !refusal.hung
        && (refusal.revision != wiring.revision() || (polling && refusal.pinned));
  }

  private @Nullable Wiring interpret(byte[] content, @Nullable Wiring before, Mistakes mistakes) {
    Node root = XmlReader.read(content, mistakes);
    if (root == null || !Grammar.checkRoot(root, mistakes)) {
      return null;
    }
    List<Entry> entries = Selection.entries(root, settings.profile(), placeholders, mistakes);
    Wiring next = new Wiring(settings, entries, before, mistakes);
    return mistakes.isEmpty() ? next : null;
  }

  private void publish(Turn turn, Wiring next) {
    long revision = wiring.revision();
    next.proposer = Thread.currentThread();
    try {
      wiring.publish(
          turn,
          next,
          new Proposal() {
            @Override
            protected void lost(ChangeRefusedException refused) {
              recordRefusal(refused.problems(), revision);
            }
          });
      report(List.of());
    } catch (ChangeRefusedException refused) {
      if (turn.isHeld()) {
        recordRefusal(refused.problems(), revision);
      }
    } catch (RuntimeException | Error e) {
      // The edit has not been tried, so the next look must not take it for known.
      lastRead = turn.isOver() && turn.isHeld() ? null : lastRead;
      throw e;
    } finally {
      next.proposer = null;
    }
  }

  private void recordRefusal(List<Problem> reasons, long revision) {
    refusal =
        new Refusal(
            revision,
            areAll(reasons, ProblemCode.PINNED_IMPORT),
            areAll(reasons, ProblemCode.START_LIMIT));
    report(
        areAll(reasons, ProblemCode.INVALID_CONFIGURATION) ? reasons : List.of(refused(reasons)));
  }

  private static boolean areAll(List<Problem> problems, ProblemCode code) {
    return !problems.isEmpty() && problems.stream().allMatch(problem -> problem.code() == code);
  }

  private Problem refused(List<Problem> reasons) {
    Problem.Builder problem =
        Problem.builder(
                ProblemCode.CHANGE_REFUSED,
                settings.fileName(),
                "A container refused the edit, so the last good wiring stays.")
            .origin(Origin.of(settings.fileName()));
    reasons.forEach(problem::cause);
    return problem.build();
  }

  private void report(List<Problem> current) {
    if (!current.toString().equals(problems.toString())) {
      current.forEach(Log::problem);
    }
    problems = current;
  }

  private byte @Nullable [] read(Mistakes mistakes) {
    if (!Files.isRegularFile(settings.file())) {
      mistakes.add(0, "There is no file " + settings.file() + ".");
      return null;
    }
    try (InputStream in = Files.newInputStream(settings.file())) {
      byte[] content = in.readNBytes(MOST_BYTES + 1);
      if (content.length <= MOST_BYTES) {
        return content;
      }
      mistakes.add(0, "The file is larger than " + (MOST_BYTES >> 20) + " MiB.");
    } catch (IOException e) {
      mistakes.add(0, "The file cannot be read: " + Log.describe(e));
    }
    return null;
  }
}
