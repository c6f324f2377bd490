package dev.mortise.sample.host;

import dev.mortise.Export;
import dev.mortise.Handle;
import dev.mortise.Import;
import dev.mortise.ImportingConstructor;
import dev.mortise.Live;
import dev.mortise.sample.wiki.Html;
import dev.mortise.sample.wiki.Macro;
import dev.mortise.sample.wiki.Renderer;
import dev.mortise.sample.wiki.Scope;
import dev.mortise.sample.wiki.ScopeAugmenter;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Renders text with whatever markup there is at the moment. */
@Export
final class Wiki {
  /** The HTML of a text, and a line for each thing that went wrong on the way. */
  record Result(Html html, List<String> faults) {}

  private final Live<String> titles;
  private final Live<Macro> macros;
  private final Live<ScopeAugmenter> augmenters;
  private final Live<Renderer> renderers;
  private final AtomicLong revision = new AtomicLong();

  @ImportingConstructor
  Wiki(
      @Import(name = "wiki.title") Live<String> titles,
      Live<Macro> macros,
      Live<ScopeAugmenter> augmenters,
      Live<Renderer> renderers) {
    this.titles = titles;
    this.macros = macros;
    this.augmenters = augmenters;
    this.renderers = renderers;
    macros.onChange(revision::incrementAndGet);
    augmenters.onChange(revision::incrementAndGet);
    renderers.onChange(revision::incrementAndGet);
  }

  /** Returns the title that the configuration file gives at the moment. */
  String title() {
    return titles.all().stream().findFirst().orElse("Untitled");
  }

  /** Returns a number that changes whenever the markup does. */
  long revision() {
    return revision.get();
  }

  Result render(String text) {
    // The holds keep a plug-in open until this text is done, even if its jar is deleted meanwhile.
    try (Handle<List<Macro>> heldMacros = macros.hold();
        Handle<List<ScopeAugmenter>> heldAugmenters = augmenters.hold();
        Handle<List<Renderer>> heldRenderers = renderers.hold()) {
      Faults faults = new Faults();
      List<Scope> scopes =
          new ScopeFinder(text, faults).find(heldMacros.get(), heldAugmenters.get());
      Html html = new ScopeWriter(text, scopes, heldRenderers.get(), faults).write();
      return new Result(html, faults.lines());
    }
  }
}
