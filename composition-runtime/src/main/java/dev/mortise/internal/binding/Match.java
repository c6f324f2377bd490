package dev.mortise.internal.binding;

import dev.mortise.internal.model.PartExport;
import java.util.Comparator;

/** One export of a bound part. */
public final class Match {
  public static final Match[] NONE = {};

  /** The index of a match that is no export, but the part as its own members import it. */
  public static final int WHOLE_PART = -1;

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

  /** The place of the export among those of its part. */
  public final int index;

  Match(Binding binding, PartExport offer, int index) {
    this.index = index;
    this.binding = binding;
    this.offer = offer;
  }
}
