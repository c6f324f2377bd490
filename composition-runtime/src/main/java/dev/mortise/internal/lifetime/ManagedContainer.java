package dev.mortise.internal.lifetime;

import dev.mortise.Live;
import dev.mortise.definition.PartHolder;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.ContainerRuntime;
import dev.mortise.internal.binding.PartRuntime;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.internal.graph.Wrappers;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.PartImport;
import dev.mortise.report.Problem;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A container as its parts know it: the owner of their shared instances. What it does in terms of
 * later packages is abstract here.
 */
public abstract class ManagedContainer extends Owner implements ContainerRuntime, Subject {
  private static final int MOST_PROBLEMS = 20;

  /** What the builder was told, with the limits in nanoseconds. */
  public record Settings(
      boolean strict, long drainLimit, long startLimit, List<PartHolder> holders) {}

  public final Settings settings;

  /** Guarded by itself: the latest things that went wrong in closing parts. */
  private final List<Problem> recentProblems = new ArrayList<>(0);

  /** Stands for this container and its relatives in reports of what takes long. */
  private final Subject tree;

  private volatile boolean gone;
  private volatile @Nullable Stripes<Owner> scopes;

  protected ManagedContainer(Settings settings, Subject tree) {
    super(null);
    this.settings = settings;
    this.tree = tree;
  }

  /** Returns the published interceptors and decorators. */
  public abstract Wrappers wrappers();

  /**
   * Returns an instance's object as an importer receives it: inside its wrappers, if it has any.
   *
   * @param coming the wrappers after the change that the importer is built for, if any
   */
  public abstract Object exported(
      Instance instance, int export, Owner importer, @Nullable Wrappers coming);

  public abstract Live<?> newLive(PartImport need, Owner owner, @Nullable Scope scope);

  /** Returns what is to own a scope that this thread opens. */
  public final Owner ownerOfScopes() {
    Stripes<Owner> all = scopes;
    all = all != null ? all : makeScopes();
    Owner own = all.own();
    return own != null ? own : all.offer(new OpenScopes(this));
  }

  private synchronized Stripes<Owner> makeScopes() {
    if (scopes == null) {
      scopes = new Stripes<>();
    }
    return scopes;
  }

  @Override
  public final boolean isStrict() {
    return settings.strict();
  }

  final void reportClosing(Problem problem) {
    synchronized (recentProblems) {
      recentProblems.add(problem);
      if (recentProblems.size() > MOST_PROBLEMS) {
        recentProblems.remove(0);
      }
    }
    Log.problem(problem);
  }

  public final List<Problem> recentProblems() {
    synchronized (recentProblems) {
      return List.copyOf(recentProblems);
    }
  }

  /** A drain limit of zero asks not to wait for calls. It does not ask to close out of order. */
  final long closeLimitNanos() {
    return Math.max(settings.drainLimit(), Claim.MOMENT_NANOS);
  }

  @Override
  public final PartRuntime newRuntime(Binding binding) {
    return new ManagedPart(binding, this);
  }

  @Override
  public final String name() {
    return "the container";
  }

  @Override
  public final long patienceNanos() {
    return Math.min(closeLimitNanos(), Subject.super.patienceNanos());
  }

  @Override
  public final Subject reportedIn() {
    return tree;
  }

  /** Returns whether all its parts are closed. Until then they may still use each other. */
  public final boolean isGone() {
    return gone;
  }

  @Override
  protected void onClosed() {
    gone = true;
  }
}
