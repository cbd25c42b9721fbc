package org.imagobci.calibration.score;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;

/** Counts of answers by true class, and the scores that follow from them. */
public final class Confusion {
  private final int[][] counts;

  public Confusion(int classes) {
    counts = new int[classes][classes];
  }

  public void add(int truth, int answer) {
    counts[truth][answer]++;
  }

  /** A copy, with one row for each true class and one column for each answer. */
  public int[][] counts() {
    return Arrays.stream(counts).map(int[]::clone).toArray(int[][]::new);
  }

  public int total() {
    return IntStream.range(0, counts.length).map(this::trialsOf).sum();
  }

  public int right() {
    return IntStream.range(0, counts.length).map(k -> counts[k][k]).sum();
  }

  public double accuracy() {
    return (double) right() / Math.max(1, total());
  }

  /** Cohen's kappa: (accuracy - agreement by chance) / (1 - agreement by chance). */
  public double kappa() {
    double byChance = 0;
    for (int k = 0; k < counts.length; k++) {
      int column = k;
      byChance += (double) trialsOf(k) * Arrays.stream(counts).mapToInt(row -> row[column]).sum();
    }
    byChance /= Math.max(1, (double) total() * total());
    return byChance < 1 ? (accuracy() - byChance) / (1 - byChance) : 0;
  }

  /** The accuracy of always answering the commonest class. */
  public double chance() {
    int commonest = IntStream.range(0, counts.length).map(this::trialsOf).max().orElse(0);
    return Math.max(1.0 / counts.length, (double) commonest / Math.max(1, total()));
  }

  /** The one-sided binomial probability of so many right answers at {@link #chance}. */
  public double pValue() {
    // P(right or more) = P(so few wrong or fewer), which keeps its precision in the far tail.
    return new BinomialDistribution(null, total(), 1 - chance())
        .cumulativeProbability(total() - right());
  }

  private int trialsOf(int label) {
    return Arrays.stream(counts[label]).sum();
  }
}
