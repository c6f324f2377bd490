package dev.mortise.internal.lifetime;

/** An owner of nothing, which runs something when a {@link Closing} comes to it. */
public final class ClosingStep extends Owner {
  private final Runnable step;

  public ClosingStep(Runnable step) {
    super(null);
    this.step = step;
  }

  @Override
  protected void onClosed() {
    step.run();
  }
}
