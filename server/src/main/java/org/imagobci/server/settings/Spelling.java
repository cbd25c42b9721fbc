package org.imagobci.server.settings;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the word that was probably meant. */
final class Spelling {
  private Spelling() {}

  static String nearest(String word, List<String> known) {
    return known.stream().min(Comparator.comparingInt(each -> cost(word, each))).orElseThrow();
  }

  /** A known word that was only cut short or added to is as near as one slip. */
  private static int cost(String word, String known) {
    int edits = edits(word, known);
    return known.startsWith(word) || word.startsWith(known) ? Math.min(edits, 1) : edits;
  }

  /** The Levenshtein distance, one row at a time. */
  private static int edits(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[b.length()];
  }
}
