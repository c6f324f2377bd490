package dev.mortise.internal.binding;

/** The container that a binding belongs to, as far as binding needs to know it. */
public interface ContainerRuntime {
  boolean isStrict();

  /** Returns the published bindings. */
  Snapshot snapshot();

  PartRuntime newRuntime(Binding binding);
}
