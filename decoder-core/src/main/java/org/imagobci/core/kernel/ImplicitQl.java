package org.imagobci.core.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The eigenvalues of a symmetric tridiagonal matrix, by QL sweeps with Wilkinson's shift. */
final class ImplicitQl {
  private static final double EPSILON = Math.ulp(1.0);

  /** About two sweeps for each eigenvalue are usual. */
  private static final int MAX_SWEEPS = 60;

  private ImplicitQl() {}

  /**
   * Replaces the diagonal by the eigenvalues, or by NaN, and rotates the rows of a basis along.
   *
   * @param e T(i, i − 1), which is spent
   */
  static void solve(double[] d, double[] e, double @Nullable [][] basis) {
    int n = d.length;
    double largest = Double.MIN_NORMAL;
    for (int i = 0; i < n; i++) {
      largest = Math.max(largest, Math.abs(d[i]) + Math.abs(e[i]));
    }
    double unit = Math.scalb(1.0, Math.getExponent(largest));
    boolean converged = Double.isFinite(largest);
    // From here on e(i) couples i and i + 1.
    for (int i = 0; i < n; i++) {
      d[i] /= unit;
      e[i] = i + 1 < n ? e[i + 1] / unit : 0;
    }
    for (int first = 0; first < n && converged; first++) {
      int sweeps = 0;
      int last = endOfBlock(d, e, first);
      while (last > first && sweeps++ < MAX_SWEEPS) {
        sweep(d, e, first, last, basis);
        last = endOfBlock(d, e, first);
      }
      converged = last == first;
      d[first] *= unit;
    }
    if (!converged) {
      Arrays.fill(d, Double.NaN);
    }
  }

  private static int endOfBlock(double[] d, double[] e, int first) {
    int i = first;
    while (i + 1 < d.length
        && Math.abs(e[i]) > EPSILON * (Math.abs(d[i]) + Math.abs(d[i + 1]) + EPSILON)) {
      i++;
    }
    return i;
  }

  /** Chases the bulge of one shifted step from the block's last row up to its first. */
  private static void sweep(
      double[] d, double[] e, int first, int last, double @Nullable [][] basis) {
    double gap = (d[first + 1] - d[first]) / (2 * e[first]);
    double shift = d[first] - e[first] / (gap + Math.copySign(Math.sqrt(gap * gap + 1), gap));
    double g = d[last] - shift;
    double sine = 1;
    double cosine = 1;
    double moved = 0;
    for (int i = last - 1; i >= first; i--) {
      double bulge = sine * e[i];
      double kept = cosine * e[i];
      double square = bulge * bulge + g * g;
      if (square < 1e-290) {
        // The bulge has vanished, and the matrix splits here.
        d[i + 1] -= moved;
        e[i + 1] = 0;
        e[last] = 0;
        return;
      }
      // The root and the reciprocal overlap, which shortens the chain that bounds this loop.
      double radius = Math.sqrt(square);
      double reciprocal = radius * (1 / square);
      e[i + 1] = radius;
      sine = bulge * reciprocal;
      cosine = g * reciprocal;
      double lower = d[i + 1] - moved;
      double r = (d[i] - lower) * sine + 2 * kept * cosine;
      moved = sine * r;
      d[i + 1] = lower + moved;
      g = cosine * r - kept;
      if (basis != null) {
        Simd.LOOPS.rotate(basis[i], basis[i + 1], cosine, sine, d.length);
      }
    }
    d[first] -= moved;
    e[first] = g;
    e[last] = 0;
  }
}
