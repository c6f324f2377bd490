package dev.mortise.internal.binding;

import dev.mortise.internal.model.PartExport;
import java.util.Comparator;

/** One export of a bound part. */
public final class Match {
  public static final Match[] NONE = {};

  /** The order within the batch and the catalogs (rule 6). */
  static final Comparator<Match> ORDER =
      new Comparator<>() {
        @Override
        public int compare(Match a, Match b) {
          int order = Integer.compare(b.offer.priority, a.offer.priority);
          return order != 0 ? order : Binding.compare(a.binding.part, b.binding.part);
        }
      };

  public final Binding binding;
  public final PartExport offer;

  Match(Binding binding, PartExport offer) {
    this.binding = binding;
    this.offer = offer;
  }
}
