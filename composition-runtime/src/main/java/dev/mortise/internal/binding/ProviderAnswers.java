package dev.mortise.internal.binding;

import dev.mortise.Contract;
import dev.mortise.catalog.ExportProvider;
import dev.mortise.definition.PartDefinition;
import dev.mortise.internal.logging.Log;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.ReflectedTypes;
import dev.mortise.report.Origin;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Asks providers, and remembers their answers so that a provided part has one shared instance. */
final class ProviderAnswers {
  private ProviderAnswers() {}

  /**
   * Returns what each provider offers for a contract.
   *
   * @param keepEmpty false for queries, whose contracts are unbounded in number
   */
  static Match[][] get(Draft draft, ContractKey contract, boolean keepEmpty) {
    Match[][] answer = draft.read().answers.get(contract);
    if (answer != null) {
      return answer;
    }
    if (!draft.mayGrow) {
      answer = new Match[draft.snapshot.providers.all().size()][];
      Arrays.fill(answer, Match.NONE);
      return answer;
    }
    // The key must not keep the importer's plug-in loaded, unless the type is that plug-in's own.
    ContractKey key = new ContractKey(contract.type.atSource(), contract.name);
    List<ExportProvider> providers = draft.snapshot.providers.all();
    answer = new Match[providers.size()][];
    boolean keep = keepEmpty;
    for (int i = 0; i < answer.length; i++) {
      List<Match> matches = new ArrayList<>();
      for (Part part : ask(providers.get(i), key)) {
        for (Match match : intern(draft, part).offered) {
          if (match.offer.role == PartExport.Role.EXPORT && key.accepts(match.offer.contract)) {
            matches.add(match);
          }
        }
      }
      // The sort is stable, so a provider's own order decides among equals.
      matches.sort(Selector.BY_PRIORITY);
      answer[i] = matches.toArray(Match.NONE);
      keep |= !matches.isEmpty();
    }
    if (keep) {
      draft.write().answers.put(key, answer);
    }
    return answer;
  }

  /**
   * Forgets the answers about plug-ins that are leaving, and returns the parts that are gone.
   *
   * @param askAgain whether a provider has changed
   */
  static List<Binding> refresh(Draft draft, boolean askAgain, Set<IsolatedLoader> leavingPlugins) {
    List<ContractKey> again = new ArrayList<>();
    boolean changed = false;
    for (ContractKey key : draft.read().answers.keys()) {
      boolean leaving = key.type.leavesWith(leavingPlugins);
      if (leaving || askAgain) {
        draft.write().answers.remove(key);
        changed = true;
        if (!leaving) {
          again.add(key);
        }
      }
    }
    if (!changed) {
      return List.of();
    }
    for (ContractKey key : again) {
      get(draft, key, false);
    }
    Set<Binding> gone = new HashSet<>(draft.read().provided.values());
    for (Match[][] answer : draft.read().answers.values()) {
      for (Match[] matches : answer) {
        for (Match match : matches) {
          gone.remove(match.binding);
        }
      }
    }
    for (Binding binding : gone) {
      draft.write().provided.remove(binding.part.identity);
    }
    return new ArrayList<>(gone);
  }

  /**
   * Adds the answers that a published snapshot has been given since a change was planned on it.
   * Returns false if the change has answers of its own in their place, or their types are leaving.
   */
  static boolean takeOver(Tables basis, Tables grown, Draft draft, Set<IsolatedLoader> leaving) {
    for (ContractKey key : grown.answers.keys()) {
      if (basis.answers.get(key) != null) {
        continue;
      }
      Match[][] answer = Objects.requireNonNull(grown.answers.get(key));
      if (key.type.leavesWith(leaving) || draft.write().answers.put(key, answer) != null) {
        return false;
      }
      for (Match[] matches : answer) {
        for (Match match : matches) {
          Object identity = match.binding.part.identity;
          Binding planned = draft.write().provided.put(identity, match.binding);
          if (planned == null ? basis.provided.get(identity) != null : planned != match.binding) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private static Binding intern(Draft draft, Part part) {
    Binding binding = draft.read().provided.get(part.identity);
    if (binding == null) {
      binding = new Binding(part, draft.snapshot.container);
      binding.provided = true;
      binding.rejection = Rejection.ofDeclaration(part);
      binding.scoped = part.scope.isEmpty() ? null : binding;
      for (PartImport need : part.needs) {
        if (need.source != PartImport.Source.CONSTANT && binding.rejection == null) {
          binding.rejection =
              new Rejection(
                  ProblemCode.PROVIDER_FAILED,
                  need,
                  List.of(),
                  "A provider's part cannot have imports, but this has "
                      + need.site
                      + "; put it in a catalog.");
        }
      }
      draft.write().provided.put(part.identity, binding);
    }
    return binding;
  }

  private static List<Part> ask(ExportProvider provider, ContractKey key) {
    Contract<?> contract;
    try {
      contract = Contract.ofType(ReflectedTypes.load(key.type)).named(key.name);
    } catch (LinkageError absent) {
      return List.of();
    }
    try {
      List<Part> parts = new ArrayList<>();
      for (PartDefinition definition : provider.partsFor(contract)) {
        Part part = Part.of(definition);
        if (offers(part, key)) {
          parts.add(part);
        }
      }
      return parts;
    } catch (RuntimeException | LinkageError e) {
      Part.Draft failed =
          Part.Draft.made(
              Part.Kind.MADE,
              new PartExport(key, 0, MetadataMap.EMPTY),
              Origin.of(
                  provider.getClass().isHidden() ? "a provider" : provider.getClass().getName()),
              null);
      failed.fault(
          ProblemCode.PROVIDER_FAILED,
          "Asked for " + key.simpleName() + ", the provider threw " + Log.describe(e));
      return List.of(failed.build());
    }
  }

  private static boolean offers(Part part, ContractKey key) {
    for (PartExport offer : part.offers) {
      if (key.accepts(offer.contract)) {
        return true;
      }
    }
    return false;
  }
}
