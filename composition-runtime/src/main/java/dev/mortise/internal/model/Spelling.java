package dev.mortise.internal.model;

import java.util.Arrays;

/** Finds the name that someone probably meant. */
public final class Spelling {
  private Spelling() {}

  /** Returns the number of single-character edits between two texts, ignoring case. */
  public static int distance(String first, String second) {
    int[] row = new int[second.length() + 1];
    Arrays.setAll(row, column -> column);
    for (int i = 1; i <= first.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= second.length(); j++) {
        int replaced = diagonal + (first.regionMatches(true, i - 1, second, j - 1, 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[second.length()];
  }
}
