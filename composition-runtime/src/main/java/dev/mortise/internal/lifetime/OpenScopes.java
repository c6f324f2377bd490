package dev.mortise.internal.lifetime;

/** Owns, for their container, the scopes that some of its threads have open. */
final class OpenScopes extends Owner {
  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"}) // see Stripes
  private long a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p;

  OpenScopes(ManagedContainer container) {
    super(container);
  }

  /** Linking it anew for each scope would take the container's lock after all. */
  @Override
  protected boolean mustBeKept() {
    return true;
  }
}
