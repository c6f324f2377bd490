package dev.mortise.sample.host;

import dev.mortise.sample.wiki.Macro;
import dev.mortise.sample.wiki.Rule;
import dev.mortise.sample.wiki.Scope;
import dev.mortise.sample.wiki.ScopeAugmenter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;

/** Runs the macros over a text, and the augmenters over their scopes. */
final class ScopeFinder {
  private final String text;
  private final Faults faults;

  ScopeFinder(String text, Faults faults) {
    this.text = text;
    this.faults = faults;
  }

  List<Scope> find(List<Macro> macros, List<ScopeAugmenter> augmenters) {
    List<Scope> scopes = new ArrayList<>();
    for (Macro macro : macros) {
      faults
          .attempt("The name of " + macro.getClass().getName(), macro::name)
          .ifPresent(name -> scopes.addAll(scopesOf(macro, name, augmenters)));
    }
    return scopes;
  }

  private List<Scope> scopesOf(Macro macro, String name, List<ScopeAugmenter> augmenters) {
    List<Scope> scopes =
        faults.attempt("The macro \"" + name + "\"", () -> match(macro)).orElse(List.of());
    for (ScopeAugmenter augmenter : augmenters) {
      Optional<String> target =
          faults.attempt("The macro name of " + augmenter.getClass().getName(), augmenter::macro);
      if (target.equals(Optional.of(name))) {
        List<Scope> before = scopes;
        scopes =
            faults
                .attempt("An augmenter of \"" + name + "\"", () -> augment(augmenter, before))
                .orElse(before);
      }
    }
    return scopes;
  }

  private List<Scope> match(Macro macro) {
    List<Scope> scopes = new ArrayList<>();
    for (Rule rule : macro.rules()) {
      Matcher match = rule.pattern().matcher(new RationedText(text));
      while (match.find()) {
        scopes.add(
            new Scope(rule.scope(), match.start(), match.start(1), match.end(1), match.end()));
      }
    }
    return List.copyOf(scopes);
  }

  private List<Scope> augment(ScopeAugmenter augmenter, List<Scope> before) {
    List<Scope> after = List.copyOf(augmenter.augment(before, text));
    for (Scope scope : after) {
      if (scope.end() > text.length()) {
        throw new IllegalArgumentException(scope + " ends after the text");
      }
    }
    return after;
  }
}
