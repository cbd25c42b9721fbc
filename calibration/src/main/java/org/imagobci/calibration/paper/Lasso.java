package org.imagobci.calibration.paper;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Selects features by minimising ½‖y − F w‖² + λ‖w‖₁, by coordinate descent. Features are centred
 * and scaled to unit length first. Each solution starts from the one before it.
 */
final class Lasso {
  private static final int MOST_SWEEPS = 200;
  private static final double TOLERANCE = 1e-3;

  private final double[][] columns;
  private final double[] residual;
  private final double[] weights;

  /** The least λ that selects nothing. */
  private final double largestPenalty;

  /**
   * @param rows the features of each observation
   */
  Lasso(double[][] rows, double[] targets) {
    columns = new double[rows[0].length][rows.length];
    for (int f = 0; f < columns.length; f++) {
      for (int i = 0; i < rows.length; i++) {
        columns[f][i] = rows[i][f];
      }
      standardise(columns[f]);
    }
    residual = targets.clone();
    standardise(residual);
    weights = new double[columns.length];
    largestPenalty =
        Arrays.stream(columns).mapToDouble(c -> Math.abs(Rows.dot(c, residual))).max().orElse(0);
  }

  /** The features with weight, at λ = this share of the least λ that selects nothing. */
  int[] select(double share) {
    double penalty = share * largestPenalty;
    int[] all = IntStream.range(0, columns.length).toArray();
    // Most sweeps visit only the features that are in; a full one checks for others.
    int[] visited = all;
    for (int i = 0; i < MOST_SWEEPS; i++) {
      boolean settled = sweep(visited, penalty) < TOLERANCE;
      if (settled && visited == all) {
        break;
      }
      visited = settled ? all : selected();
    }
    return selected();
  }

  private int[] selected() {
    return IntStream.range(0, weights.length).filter(f -> weights[f] != 0).toArray();
  }

  /** Returns the largest change of a weight. */
  private double sweep(int[] features, double penalty) {
    double largest = 0;
    for (int f : features) {
      double free = weights[f] + Rows.dot(columns[f], residual);
      double next = Math.signum(free) * Math.max(0, Math.abs(free) - penalty);
      if (next != weights[f]) {
        Rows.add(weights[f] - next, columns[f], residual);
        largest = Math.max(largest, Math.abs(next - weights[f]));
        weights[f] = next;
      }
    }
    return largest;
  }

  private static void standardise(double[] values) {
    double mean = Arrays.stream(values).sum() / values.length;
    Arrays.setAll(values, i -> values[i] - mean);
    double length = Math.sqrt(Rows.dot(values, values));
    Arrays.setAll(values, i -> length > 0 ? values[i] / length : 0);
  }
}
