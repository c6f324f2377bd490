package dev.mortise.internal.invoke;

/** The superclass of the proxy classes. A proxy equals only itself. */
public abstract class GeneratedProxy {
  protected final Forwarder forwarder;

  protected GeneratedProxy(Forwarder forwarder) {
    this.forwarder = forwarder;
  }

  @Override
  public String toString() {
    return forwarder.describe();
  }
}
