package dev.mortise.sample.wiki;

/** Turns a scope into HTML. Of several renderers for a scope, the highest priority wins. */
public interface Renderer {
  /** Returns the name of the scopes that this renders. */
  String scope();

  /**
   * Returns what stands for one scope in the page. If this throws, the scope is shown as typed.
   *
   * @param text the content as it was typed
   * @param html the content, with the scopes inside it rendered
   */
  Html render(String text, Html html);
}
