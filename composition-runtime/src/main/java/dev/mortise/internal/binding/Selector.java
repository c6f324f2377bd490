package dev.mortise.internal.binding;

import dev.mortise.definition.Cardinality;
import dev.mortise.definition.Lender;
import dev.mortise.internal.model.GenericParts;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses the exports of an import from the sources of one container (rules 1, 6 and 7). */
final class Selector {
  static final Comparator<Match> BY_PRIORITY =
      new Comparator<>() {
        @Override
        public int compare(Match a, Match b) {
          return Integer.compare(b.offer.priority, a.offer.priority);
        }
      };

  private final Draft draft;
  private final boolean forQuery;

  Selector(Draft draft, boolean forQuery) {
    this.draft = draft;
    this.forQuery = forQuery;
  }

  /** Returns the matches in the batch and the catalogs, rejected ones included. */
  Match[] local(PartImport need) {
    List<Match> exporters = draft.read().exporters.getOrDefault(need.contract.bucket, List.of());
    Match[] matches = new Match[exporters.size()];
    int count = 0;
    for (int i = 0; i < matches.length; i++) {
      if (matches(need, exporters.get(i))) {
        matches[count++] = exporters.get(i);
      }
    }
    return count == matches.length ? matches : Arrays.copyOf(matches, count);
  }

  static boolean matches(PartImport need, Match match) {
    return fitsType(need, match)
        && need.fitsPolicy(match.binding.part)
        && match.offer.metadata.satisfies(need.conditions);
  }

  static boolean fitsType(PartImport need, Match match) {
    Part part = match.binding.part;
    // Closings exist only on demand. If a wildcard saw them, results would depend on earlier
    // queries.
    if (part.identity instanceof GenericParts.Closing) {
      return need.contract.equals(match.offer.contract);
    }
    return !part.isOpenGeneric() && need.contract.accepts(match.offer.contract);
  }

  /**
   * Returns all available matches of a many-import; of any other, the best, several if they tie.
   */
  Match[] select(PartImport need, Match[] local, @Nullable Binding importer) {
    Match[] best = select(need, local, true);
    boolean single =
        need.cardinality == Cardinality.ONE || need.cardinality == Cardinality.OPTIONAL;
    if (!single || best.length == 0 || best[0].binding.part.lender == null) {
      return best;
    }
    Match[] parts = select(need, local, false);
    return parts.length > 0 && givesWay(best, parts, importer) ? parts : best;
  }

  /** A part that imports its own contract wraps the default, and so still gets that. */
  private static boolean givesWay(Match[] lent, Match[] parts, @Nullable Binding importer) {
    for (Match part : parts) {
      for (Match each : lent) {
        Lender<Object> lender = each.binding.part.lender;
        if (part.binding == importer
            || part.binding.part.lender != null
            || lender == null
            || !lender.givesWayTo(part.binding.part)) {
          return false;
        }
      }
    }
    return true;
  }

  private Match[] select(PartImport need, Match[] local, boolean withPreferred) {
    Providers providers = draft.snapshot.providers;
    boolean many = need.cardinality == Cardinality.MANY || need.cardinality == Cardinality.LIVE;
    if (!many
        && providers.preferred() == 0
        && local.length == 1
        && !local[0].binding.isRejected()) {
      return local;
    }
    List<Match> found = new ArrayList<>();
    for (int i = 0; withPreferred && i < providers.preferred() && (many || found.isEmpty()); i++) {
      addProvided(need, i, found);
    }
    if (many) {
      addAvailable(local, null, found);
    }
    if (!many && found.isEmpty()) {
      addAvailable(local, true, found);
    }
    if (!many && found.isEmpty()) {
      addAvailable(local, false, found);
    }
    int fromOneSource = providers.preferred() == 0 ? found.size() : -1;
    for (int i = providers.preferred();
        i < providers.all().size() && (many || found.isEmpty());
        i++) {
      addProvided(need, i, found);
    }
    Snapshot parent = draft.snapshot.parent;
    if (parent != null && (many || found.isEmpty())) {
      Collections.addAll(found, draft.mayGrow ? parent.select(need) : parent.selectKnown(need));
    }
    if (many && found.size() != fromOneSource) {
      dropRepeatedAnswers(found);
      found.sort(BY_PRIORITY);
    }
    int count = many ? found.size() : 0;
    while (count < found.size() && found.get(count).offer.priority == found.get(0).offer.priority) {
      count++;
    }
    return found.subList(0, count).toArray(Match.NONE);
  }

  /** A part that several providers offer, as those of a child and its parent may, counts once. */
  private static void dropRepeatedAnswers(List<Match> found) {
    Set<Object> seen = new HashSet<>();
    for (Iterator<Match> each = found.iterator(); each.hasNext(); ) {
      Match match = each.next();
      if (match.binding.provided
          && !seen.add(List.of(match.binding.part.identity, match.offer.contract))) {
        each.remove();
      }
    }
  }

  private static void addAvailable(Match[] local, @Nullable Boolean batch, List<Match> found) {
    for (Match match : local) {
      if (!match.binding.isRejected() && (batch == null || match.binding.part.batch == batch)) {
        found.add(match);
      }
    }
  }

  private void addProvided(PartImport need, int provider, List<Match> found) {
    for (Match match : ProviderAnswers.get(draft, need.contract, !forQuery)[provider]) {
      if (!match.binding.isRejected() && matches(need, match)) {
        found.add(match);
      }
    }
  }
}
