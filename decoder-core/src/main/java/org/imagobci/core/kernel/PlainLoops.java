package org.imagobci.core.kernel;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.mult.MatrixMatrixMult_DDRM;
import org.jspecify.annotations.Nullable;

/** The loops for a JVM without the Vector API, and for rows shorter than a vector. */
class PlainLoops implements Loops {
  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public void product(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj out, boolean lower) {
    MatrixMatrixMult_DDRM.mult_reorder(a, b, out);
  }

  @Override
  public void lowerInnerProduct(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj out) {
    int n = out.numRows;
    for (int i = 0; i < n; i++) {
      Arrays.fill(out.data, i * n, i * n + i + 1, 0);
      for (int k = 0; k < a.numRows; k++) {
        double weight = a.data[k * n + i];
        for (int j = 0; j <= i; j++) {
          out.data[i * n + j] += weight * b.data[k * n + j];
        }
      }
    }
  }

  @Override
  public void combine(
      double[] weights, double[][] rows, int count, int from, int to, double[] out) {
    Arrays.fill(out, from, to, 0);
    for (int k = 0; k < count; k++) {
      double weight = weights[k];
      double[] row = rows[k];
      for (int j = from; j < to; j++) {
        out[j] += weight * row[j];
      }
    }
  }

  @Override
  public void addTwo(double[] row, double a, double[] x, double b, double[] y, int length) {
    for (int j = 0; j < length; j++) {
      row[j] += a * x[j] + b * y[j];
    }
  }

  @Override
  public void rotate(double[] x, double[] y, double c, double s, int length) {
    for (int j = 0; j < length; j++) {
      double first = x[j];
      x[j] = c * first - s * y[j];
      y[j] = s * first + c * y[j];
    }
  }

  @Override
  public void determinants(
      double[] diagonal, double[] squares, double[] alpha, double[] beta, int count, double[] out) {
    for (int q = 0; q < count; q++) {
      double before = 0;
      double minor = 1;
      for (int i = 0; i < diagonal.length; i++) {
        double next =
            (alpha[q] * diagonal[i] + beta[q]) * minor - alpha[q] * alpha[q] * squares[i] * before;
        before = minor;
        minor = next;
      }
      out[q] = minor;
    }
  }

  @Override
  public void filter(Biquads filter, double[] in, int inAt, double[] out, int outAt, int frames) {
    int channels = filter.channels;
    for (int at = 0; at < frames * channels; at += channels) {
      for (int c = 0; c < channels; c++) {
        double x = in[inAt + at + c] - filter.origin[c];
        for (int s = 0; s < 2 * Biquads.SECTIONS; s += 2) {
          double[] last = filter.delays[s];
          double[] before = filter.delays[s + 1];
          double w = x + filter.feedback[s + 1] * before[c] + filter.feedback[s] * last[c];
          x = w - before[c];
          before[c] = last[c];
          last[c] = w;
        }
        out[outAt + at + c] = filter.gain * x;
      }
    }
  }

  @Override
  public void extremes(double[] frames, int count, double[] lowest, double[] highest) {
    int channels = lowest.length;
    System.arraycopy(frames, 0, lowest, 0, channels);
    System.arraycopy(frames, 0, highest, 0, channels);
    for (int at = channels; at < count * channels; at += channels) {
      for (int c = 0; c < channels; c++) {
        lowest[c] = Math.min(lowest[c], frames[at + c]);
        highest[c] = Math.max(highest[c], frames[at + c]);
      }
    }
  }

  @Override
  public @Nullable Batch batch(int size) {
    return null;
  }
}
