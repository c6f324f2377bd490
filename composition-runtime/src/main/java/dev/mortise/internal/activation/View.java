package dev.mortise.internal.activation;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.concurrent.Claim;
import dev.mortise.internal.graph.Wrappers;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.lifetime.Closing;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedContainer;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state that an activation builds by. This class is the published one. A change that is being
 * prepared hands its activation a view of its own, which no other thread can reach.
 */
public class View {
  public static final View PUBLISHED = new View();

  protected View() {}

  /**
   * Returns the binding to build a part by.
   *
   * @throws Failure if the part is closed
   */
  public Binding bindingOf(ManagedPart part) {
    return part.binding();
  }

  /** Returns the wrappers that a container is about to get, if any. */
  public @Nullable Wrappers comingWrappers(ManagedContainer container) {
    return null;
  }

  /**
   * Is told before each step in building an instance.
   *
   * @throws Failure if the view is given up
   */
  public void building(Instance instance) {}

  /**
   * Returns whether a finished instance is to stay out of other threads' sight for now.
   *
   * @throws Failure if the view is given up
   */
  public boolean withholds(Instance instance) {
    return false;
  }

  /** Returns whether an instance that is being built will not outlast a refusal of the change. */
  public boolean isTentative(Instance instance) {
    return false;
  }

  /**
   * Gets rid of what nobody is going to receive.
   *
   * @param overtaken whether that is for a change or a shutdown, and so no concern of the caller's
   */
  public void discard(Owner owner, boolean overtaken) {
    owner.withdraw();
    if (!overtaken && owner instanceof Instance instance && instance.scope != null) {
      owner.close();
    } else {
      Closing.start(List.of(owner)).await(Claim.MOMENT_NANOS);
    }
  }
}
