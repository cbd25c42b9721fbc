package org.imagobci.core.kernel;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The loops for a JVM without the Vector API, and for rows shorter than a vector. */
class PlainLoops implements Loops {
  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public void product(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj out) {
    tiles(a.data, a.numCols, 1, b, out, false);
  }

  @Override
  public void lowerInnerProduct(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj out) {
    tiles(a.data, 1, a.numCols, b, out, true);
  }

  /** The left factor's entry (i, k) is at i rowStep + k depthStep. */
  private static void tiles(
      double[] a, int rowStep, int depthStep, DMatrixRMaj b, DMatrixRMaj out, boolean lower) {
    for (int last = out.numRows - 1; last >= 0; last -= 2) {
      int columns = lower ? Math.min(last + 1, out.numCols) : out.numCols;
      for (int column = 0; column < columns; column += 4) {
        tile(a, rowStep, depthStep, b, out, last, column);
      }
    }
  }

  /** Two rows up to the last and four columns, summed in registers. At an edge some coincide. */
  private static void tile(
      double[] a,
      int rowStep,
      int depthStep,
      DMatrixRMaj b,
      DMatrixRMaj out,
      int last,
      int column) {
    int width = out.numCols;
    if (width < 4) {
      narrowTile(a, rowStep, depthStep, b, out, last);
      return;
    }
    double[] data = b.data;
    int first = Math.min(column, width - 4);
    int above = Math.max(last - 1, 0);
    double t0 = 0, t1 = 0, t2 = 0, t3 = 0, u0 = 0, u1 = 0, u2 = 0, u3 = 0;
    int top = above * rowStep;
    int under = last * rowStep;
    for (int k = 0, at = first;
        k < b.numRows;
        k++, at += width, top += depthStep, under += depthStep) {
      double x = a[top], y = a[under];
      double b3 = data[at + 3], b0 = data[at], b1 = data[at + 1], b2 = data[at + 2];
      t0 += x * b0;
      t1 += x * b1;
      t2 += x * b2;
      t3 += x * b3;
      u0 += y * b0;
      u1 += y * b1;
      u2 += y * b2;
      u3 += y * b3;
    }
    put(out.data, above * width + first, t0, t1, t2, t3);
    put(out.data, last * width + first, u0, u1, u2, u3);
  }

  private static void narrowTile(
      double[] a, int rowStep, int depthStep, DMatrixRMaj b, DMatrixRMaj out, int last) {
    int width = out.numCols;
    for (int i = Math.max(last - 1, 0); i <= last; i++) {
      for (int j = 0; j < width; j++) {
        double sum = 0;
        for (int k = 0; k < b.numRows; k++) {
          sum += a[i * rowStep + k * depthStep] * b.data[k * width + j];
        }
        out.data[i * width + j] = sum;
      }
    }
  }

  private static void put(double[] out, int at, double a, double b, double c, double d) {
    out[at] = a;
    out[at + 1] = b;
    out[at + 2] = c;
    out[at + 3] = d;
  }

  @Override
  public int stripWidth() {
    return 4;
  }

  @Override
  public void copyStrip(DMatrixRMaj x, int column, double[] strip) {
    int count = Math.min(4, x.numCols - column);
    for (int row = 0; row < x.numRows; row++) {
      System.arraycopy(x.data, row * x.numCols + column, strip, 4 * row, count);
    }
  }

  @Override
  public void gramTile(
      double[] rows, int row, int size, double[] columns, int column, double[] out) {
    for (int i = row; i < Math.min(row + 4, size); i += 2) {
      double t0 = 0, t1 = 0, t2 = 0, t3 = 0, u0 = 0, u1 = 0, u2 = 0, u3 = 0;
      for (int at = 0, offset = i - row; at < columns.length; at += 4) {
        double x = rows[at + offset], y = rows[at + offset + 1];
        double b0 = columns[at], b1 = columns[at + 1], b2 = columns[at + 2], b3 = columns[at + 3];
        t0 += x * b0;
        t1 += x * b1;
        t2 += x * b2;
        t3 += x * b3;
        u0 += y * b0;
        u1 += y * b1;
        u2 += y * b2;
        u3 += y * b3;
      }
      put(out, i * (i + 1) / 2 + column, t0, t1, t2, t3);
      if (i + 1 < size) {
        put(out, (i + 1) * (i + 2) / 2 + column, u0, u1, u2, u3);
      }
    }
  }

  @Override
  public void timesStrip(DMatrixRMaj a, int rows, int depth, double[] b, double[] out) {
    double[] data = a.data;
    for (int last = rows - 1; last >= 0; last -= 2) {
      int above = Math.max(last - 1, 0);
      double t0 = 0, t1 = 0, t2 = 0, t3 = 0, u0 = 0, u1 = 0, u2 = 0, u3 = 0;
      for (int k = 0, top = above * a.numCols, under = last * a.numCols; k < depth; k++) {
        double x = data[top + k], y = data[under + k];
        double b0 = b[4 * k], b1 = b[4 * k + 1], b2 = b[4 * k + 2], b3 = b[4 * k + 3];
        t0 += x * b0;
        t1 += x * b1;
        t2 += x * b2;
        t3 += x * b3;
        u0 += y * b0;
        u1 += y * b1;
        u2 += y * b2;
        u3 += y * b3;
      }
      put(out, 4 * above, t0, t1, t2, t3);
      put(out, 4 * last, u0, u1, u2, u3);
    }
  }

  @Override
  public void combine(
      double[] weights, double[][] rows, int count, int from, int to, double[] out) {
    Arrays.fill(out, from, to, 0);
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      double w0 = weights[k], w1 = weights[k + 1], w2 = weights[k + 2], w3 = weights[k + 3];
      double[] r0 = rows[k], r1 = rows[k + 1], r2 = rows[k + 2], r3 = rows[k + 3];
      for (int j = from; j < to; j++) {
        out[j] += (w0 * r0[j] + w1 * r1[j]) + (w2 * r2[j] + w3 * r3[j]);
      }
    }
    for (; k < count; k++) {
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
    for (int c = 0; c < channels; c++) {
      twoSections(filter, 0, c, in, inAt + c, out, outAt + c, frames);
      twoSections(filter, 1, c, out, outAt + c, out, outAt + c, frames);
    }
  }

  /** Runs one channel through half of the sections, with their state in registers. */
  private static void twoSections(
      Biquads filter, int half, int c, double[] in, int from, double[] out, int to, int frames) {
    int first = 4 * half;
    double[][] delays = filter.delays;
    double origin = half == 0 ? filter.origin[c] : 0, gain = half == 0 ? 1 : filter.gain;
    double a0 = filter.feedback[first], b0 = filter.feedback[first + 1];
    double a1 = filter.feedback[first + 2], b1 = filter.feedback[first + 3];
    double last0 = delays[first][c], before0 = delays[first + 1][c];
    double last1 = delays[first + 2][c], before1 = delays[first + 3][c];
    for (int at = 0, end = frames * filter.channels; at < end; at += filter.channels) {
      double w = in[from + at] - origin + b0 * before0 + a0 * last0;
      double x = w - before0;
      before0 = last0;
      last0 = w;
      w = x + b1 * before1 + a1 * last1;
      out[to + at] = gain * (w - before1);
      before1 = last1;
      last1 = w;
    }
    delays[first][c] = last0;
    delays[first + 1][c] = before0;
    delays[first + 2][c] = last1;
    delays[first + 3][c] = before1;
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
