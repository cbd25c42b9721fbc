package org.imagobci.core.kernel;

/**
 * Σ log² λ over the eigenvalues of a tridiagonal matrix, without finding them. For det T = 1,
 *
 * <pre>Σ log² λ = 2 ∫ log det((T + eˢ I) / (1 + eˢ)) ds</pre>
 *
 * <p>The integrand is analytic within π of the real line, so the trapezoid rule with step h errs by
 * about exp(−2π² / h). Each determinant is a three-term recurrence, the nodes are independent and
 * fill vectors, and equal weights turn the sum of logarithms into the logarithm of one product.
 */
final class LogSpectrum {
  private static final double STEP = 0.7;

  /** Past the node where t tr T⁻¹ or tr T / t falls to this, a tail is summed to first order. */
  private static final double TAIL = 2e-6;

  /** The most nodes on either side of t = 1. */
  private static final int REACH = 64;

  /** Minors stay within exp(±√(n Σ log² λ) / 2), which must not leave the range of a double. */
  private static final double MAX_SPREAD = 1000 * 1000;

  private static final double LOG_TWO = Math.log(2);
  private static final double[] NODES = new double[2 * REACH + 1];
  private static final double[] ALPHAS = new double[NODES.length];
  private static final double[] BETAS = new double[NODES.length];

  static {
    for (int q = 0; q < NODES.length; q++) {
      // A quarter step cancels the leading error that all eigenvalues share.
      NODES[q] = Math.exp((q - REACH + 0.25) * STEP);
      ALPHAS[q] = 1 / (1 + NODES[q]);
      BETAS[q] = NODES[q] / (1 + NODES[q]);
    }
  }

  private static final double TAIL_FACTOR = 1 / Math.expm1(STEP);

  private final int size;
  private final double[] diagonal;
  private final double[] squares;
  private final double[] alpha = Loops.row(NODES.length);
  private final double[] beta = Loops.row(NODES.length);
  private final double[] determinants = Loops.row(NODES.length);
  private double trace;
  private double inverseTrace;

  LogSpectrum(int size) {
    this.size = size;
    diagonal = new double[size];
    squares = new double[size];
  }

  /** For the matrix in one lane of interleaved arrays; NaN unless it is positive definite. */
  double sumOfSquares(double[] d, double[] e, int lane, int lanes) {
    double logMean = normalise(d, e, lane, lanes);
    double spread = Double.isFinite(logMean) ? integrate() : Double.NaN;
    if (size * spread < MAX_SPREAD) {
      return Math.max(0, spread) + size * logMean * logMean;
    }
    for (int i = 0; i < size; i++) {
      diagonal[i] = d[i * lanes + lane];
      squares[i] = e[i * lanes + lane];
    }
    ImplicitQl.solve(diagonal, squares, null);
    double sum = 0;
    for (double value : diagonal) {
      sum += value > 0 ? Math.log(value) * Math.log(value) : Double.NaN;
    }
    return sum;
  }

  /** Loads T over the geometric mean of its eigenvalues, and returns the log of that mean. */
  private double normalise(double[] d, double[] e, int lane, int lanes) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += d[i * lanes + lane];
    }
    double scale = size / sum;
    // The leading minors of T + t I at t = 0, and their slopes in t: tr T⁻¹ = slope / minor.
    double minor = 1;
    double before = 0;
    double slope = 0;
    double slopeBefore = 0;
    int rescalings = 0;
    for (int i = 0; i < size; i++) {
      double a = scale * d[i * lanes + lane];
      double b = scale * e[i * lanes + lane];
      diagonal[i] = a;
      squares[i] = b * b;
      double next = a * minor - b * b * before;
      double nextSlope = a * slope + (minor - b * b * slopeBefore);
      before = minor;
      slopeBefore = slope;
      minor = next;
      slope = nextSlope;
      if (!(minor > 0x1p-400)) {
        if (!(minor > 0)) {
          return Double.NaN;
        }
        minor *= 0x1p400;
        before *= 0x1p400;
        slope *= 0x1p400;
        slopeBefore *= 0x1p400;
        rescalings++;
      }
    }
    double logMean = (Math.log(minor) - 400 * LOG_TWO * rescalings) / size;
    double raise = Math.exp(-logMean);
    for (int i = 0; i < size; i++) {
      diagonal[i] *= raise;
      squares[i] *= raise * raise;
    }
    trace = size * raise;
    inverseTrace = slope / minor / raise;
    return logMean - Math.log(scale);
  }

  private double integrate() {
    int first = REACH - nodesFor(inverseTrace);
    int last = REACH + nodesFor(trace);
    if (first < 0 || last >= NODES.length) {
      return Double.NaN;
    }
    int count = last - first + 1;
    System.arraycopy(ALPHAS, first, alpha, 0, count);
    System.arraycopy(BETAS, first, beta, 0, count);
    Simd.LOOPS.determinants(diagonal, squares, alpha, beta, count, determinants);
    double log = 0;
    double product = 1;
    for (int q = 0; q < count; q++) {
      product *= determinants[q];
      if (product > 1e80) {
        log += Math.log(product);
        product = 1;
      }
    }
    double tails = (inverseTrace - size) * NODES[first] + (trace - size) / NODES[last];
    return 2 * STEP * (log + Math.log(product) + TAIL_FACTOR * tails);
  }

  /** log(trace / TAIL) / STEP; the step is close enough to log 2 for the exponent to serve. */
  private static int nodesFor(double trace) {
    return Math.max(0, Math.getExponent(trace / TAIL));
  }
}
