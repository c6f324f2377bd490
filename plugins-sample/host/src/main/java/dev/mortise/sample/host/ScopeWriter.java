package dev.mortise.sample.host;

import dev.mortise.sample.wiki.Html;
import dev.mortise.sample.wiki.Renderer;
import dev.mortise.sample.wiki.Scope;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Nests the scopes of a text and renders them. Of two that cross, the later stays text. */
final class ScopeWriter {
  private static final int MAX_DEPTH = 32;
  private static final Comparator<Scope> OUTER_FIRST =
      Comparator.comparingInt(Scope::start).thenComparingInt(scope -> -scope.end());

  private final String text;
  private final Faults faults;
  private final Map<String, Renderer> renderers = new HashMap<>();
  private final Deque<Scope> pending = new ArrayDeque<>();

  ScopeWriter(String text, List<Scope> scopes, List<Renderer> byPriority, Faults faults) {
    this.text = text;
    this.faults = faults;
    for (Renderer renderer : byPriority) {
      faults
          .attempt("The scope name of " + renderer.getClass().getName(), renderer::scope)
          .ifPresent(name -> renderers.putIfAbsent(name, renderer));
    }
    pending.addAll(scopes.stream().sorted(OUTER_FIRST).toList());
  }

  Html write() {
    return write(0, text.length(), 0);
  }

  private Html write(int from, int to, int depth) {
    List<Html> pieces = new ArrayList<>();
    int written = from;
    while (!pending.isEmpty() && pending.getFirst().start() < to) {
      Scope scope = pending.removeFirst();
      Renderer renderer = renderers.get(scope.name());
      if (renderer == null) {
        faults.note("The scope \"" + scope.name() + "\"", "has no renderer.");
      } else if (scope.start() >= written && scope.end() <= to && depth < MAX_DEPTH) {
        pieces.add(Html.text(text.substring(written, scope.start())));
        pieces.add(render(scope, renderer, depth));
        written = scope.end();
      }
    }
    pieces.add(Html.text(text.substring(written, to)));
    return Html.join(pieces);
  }

  private Html render(Scope scope, Renderer renderer, int depth) {
    String content = text.substring(scope.contentStart(), scope.contentEnd());
    Html inner = write(scope.contentStart(), scope.contentEnd(), depth + 1);
    return faults
        .attempt("The renderer of \"" + scope.name() + "\"", () -> renderer.render(content, inner))
        .orElseGet(() -> Html.text(text.substring(scope.start(), scope.end())));
  }
}
