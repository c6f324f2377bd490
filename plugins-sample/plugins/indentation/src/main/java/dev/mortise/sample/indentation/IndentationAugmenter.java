package dev.mortise.sample.indentation;

import dev.mortise.Export;
import dev.mortise.sample.wiki.Scope;
import dev.mortise.sample.wiki.ScopeAugmenter;
import java.util.ArrayList;
import java.util.List;

/** A pattern cannot count, so this splits the scope of a line into one for each colon. */
@Export(ScopeAugmenter.class)
public final class IndentationAugmenter implements ScopeAugmenter {
  @Override
  public String macro() {
    return "indentation";
  }

  @Override
  public List<Scope> augment(List<Scope> lines, String text) {
    List<Scope> levels = new ArrayList<>();
    for (Scope line : lines) {
      for (int colon = line.start(); text.charAt(colon) == ':'; colon++) {
        int content = text.charAt(colon + 1) == ':' ? colon + 1 : line.contentStart();
        int end = colon == line.start() ? line.end() : line.contentEnd();
        levels.add(new Scope(line.name(), colon, content, line.contentEnd(), end));
      }
    }
    return levels;
  }
}
