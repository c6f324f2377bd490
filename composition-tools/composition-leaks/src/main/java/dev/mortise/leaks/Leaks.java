package dev.mortise.leaks;

import com.sun.management.HotSpotDiagnosticMXBean;
import dev.mortise.internal.heap.Retention;
import dev.mortise.internal.heap.RetiredLoaders;
import dev.mortise.internal.heap.TemporaryFolder;
import dev.mortise.plugin.DirectoryCatalog;
import dev.mortise.report.Problem;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Says why plug-ins that have left are still loaded. */
public final class Leaks {
  private static final AtomicLong CALLS = new AtomicLong();

  /** Lets the catalog of one call be told from others in the dump. */
  private record Subject(long call, DirectoryCatalog catalog) {}

  private Leaks() {}

  /**
   * Waits as {@link DirectoryCatalog#awaitUnloading} does, and returns a problem for each loader
   * that stays. It gives the shortest chain of references from a root, whether the hold is strong
   * or only soft, and the remedy if the holder is a known one.
   *
   * <p>If a loader stays, this takes a heap dump, which pauses the JVM and needs about twice the
   * live heap of space in {@code java.io.tmpdir}. The file is the owner's alone, and is deleted. Of
   * the heap's values only the names of threads are told. Where no dump can be taken, the problems
   * are those of {@code awaitUnloading}, with the reason.
   *
   * @throws InterruptedException if the thread is interrupted while it waits
   */
  public static List<Problem> explain(DirectoryCatalog plugins, Duration patience)
      throws InterruptedException {
    List<Problem> survivors = plugins.awaitUnloading(patience);
    if (survivors.isEmpty()) {
      return survivors;
    }
    Subject subject = new Subject(CALLS.incrementAndGet() ^ (System.nanoTime() << 16), plugins);
    try (TemporaryFolder folder = new TemporaryFolder()) {
      Path dump = folder.newFile("heap.hprof");
      ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
          .dumpHeap(dump.toString(), true);

      return RetiredLoaders.ofCatalog(dump, Subject.class.getName(), subject.call(), folder)
          .stream()
          .map(Retention::toProblem)
          .toList();
    } catch (IOException | RuntimeException | LinkageError e) {
      return survivors.stream().map(survivor -> withReason(survivor, e)).toList();
    } finally {
      Reference.reachabilityFence(subject);
    }
  }

  private static Problem withReason(Problem survivor, Throwable failure) {
    Problem.Builder problem =
        Problem.builder(
            survivor.code(),
            survivor.subject(),
            survivor.message() + " But no heap dump could be taken and read: " + failure);
    survivor.origin().ifPresent(problem::origin);
    return problem.build();
  }
}
