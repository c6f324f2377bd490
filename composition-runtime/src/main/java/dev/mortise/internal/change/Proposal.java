package dev.mortise.internal.change;

import dev.mortise.internal.concurrent.Publication;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.Part;
import dev.mortise.report.ChangeRefusedException;
import java.util.Set;

/** A catalog's own side of a change. This class has none. */
public class Proposal {
  public Proposal() {}

  /** Returns the plug-ins that leave. */
  public Set<IsolatedLoader> leaving() {
    return Set.of();
  }

  /** Returns whether a plug-in gets another version, so that all that worked must still work. */
  public boolean isUpdate() {
    return false;
  }

  /** Returns whether a part must be seen to start, even if no one has called its predecessor. */
  public boolean isInDoubt(Part part) {
    return false;
  }

  /** Is told of a part that has failed to start, where that does not refuse the change. */
  public void failedToStart(Part part) {}

  /** Stages what the catalog publishes along with its containers. */
  protected void stage(Publication publication) {}

  /**
   * Records a refusal on behalf of the proposer, who is losing the turn and must touch nothing
   * afterwards. It runs on another thread, which has the turn for that long.
   */
  protected void lost(ChangeRefusedException refusal) {}

  /** Shows the proposed parts to this thread, while its containers read them, or hides them. */
  void show(boolean shown) {}
}
