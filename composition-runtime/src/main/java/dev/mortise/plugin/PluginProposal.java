package dev.mortise.plugin;

import dev.mortise.internal.change.CatalogState;
import dev.mortise.internal.change.Proposal;
import dev.mortise.internal.change.Turn;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.Part;
import dev.mortise.report.ChangeRefusedException;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What containers need to know of one change of plug-ins, besides its parts. */
final class PluginProposal extends Proposal {
  private final Set<PluginClassLoader> leaving = new LinkedHashSet<>();
  private final Set<ClassLoader> doubted = new HashSet<>();
  private final @Nullable Consumer<ChangeRefusedException> whenLost;
  private final Map<String, ActivePlugin> after;
  private boolean update;

  private PluginProposal(
      Map<String, ActivePlugin> before,
      Map<String, ActivePlugin> after,
      @Nullable Consumer<ChangeRefusedException> whenLost) {
    this.whenLost = whenLost;
    this.after = after;
    for (ActivePlugin old : before.values()) {
      ActivePlugin next = after.get(old.file.id());
      if (old.leavesFor(after)) {
        leaving.add(old.loaded.loader);
      }
      if (next != null && next.file != old.file) {
        update = true;
        if (next.file.doubted) {
          doubted.add(next.loaded.loader);
        }
      }
    }
  }

  @Override
  public Set<IsolatedLoader> leaving() {
    return Collections.unmodifiableSet(leaving);
  }

  @Override
  public boolean isUpdate() {
    return update;
  }

  @Override
  public boolean isInDoubt(Part part) {
    return doubted.contains(part.loader);
  }

  @Override
  public void failedToStart(Part part) {
    ActivePlugin plugin = after.get(part.pluginId);
    if (plugin != null) {
      plugin.failedToStart = true;
    }
  }

  @Override
  protected void stage(Publication publication) {
    for (PluginClassLoader loader : leaving) {
      loader.leaveWith(publication);
    }
  }

  @Override
  protected void lost(ChangeRefusedException refusal) {
    if (whenLost != null) {
      whenLost.accept(refusal);
    }
  }

  /**
   * Offers the containers some plug-ins.
   *
   * @throws ChangeRefusedException if one refuses
   */
  static void publish(
      CatalogState<ActivePlugins.Current> state,
      Turn turn,
      ActivePlugins.Current next,
      @Nullable Consumer<ChangeRefusedException> whenLost) {
    try {
      state.publish(turn, next, new PluginProposal(state.get().byId, next.byId, whenLost));
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      if (turn.isOver() || e instanceof ChangeRefusedException) {
        throw e;
      }
      // Whatever one plug-in makes a container or a filter throw must not hold up the others.
      throw unexpected(e);
    }
  }

  private static ChangeRefusedException unexpected(Throwable failure) {
    Log.failure("A change of plug-ins failed", failure);
    String message = "It threw " + Log.describe(failure);
    return new ChangeRefusedException(
        "The change failed.",
        List.of(Problem.builder(ProblemCode.CHANGE_REFUSED, "the container", message).build()),
        failure);
  }
}
