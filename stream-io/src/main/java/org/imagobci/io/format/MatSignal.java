package org.imagobci.io.format;

import java.io.IOException;
import java.util.List;
import org.imagobci.core.ImagoException;

/**
 * A matrix of a MAT-file that holds a signal, and which of its three axes is which. The axis that
 * is left counts trials, which are joined end to end.
 */
record MatSignal(MatValue.Matrix matrix, int channelAxis, int sampleAxis) {
  MatSignal {
    if (matrix.count() != (double) matrix.size(0) * matrix.size(1) * matrix.size(2)) {
      throw new ImagoException("its signal is " + matrix.description() + "; expected 2 or 3 axes");
    }
    Limits.someSamples(matrix.count());
  }

  /** A matrix with one column a channel. */
  static MatSignal inColumns(MatValue.Matrix matrix) {
    return new MatSignal(matrix, 1, 0);
  }

  /** A rate that a field must give. */
  static double rate(MatValue holder, String field) throws IOException {
    double rateHz = holder.field(field).number();
    if (Double.isNaN(rateHz)) {
      throw new ImagoException("it lacks " + field + ", the sampling rate in Hz");
    }
    return Limits.rate(rateHz);
  }

  int channels() {
    return Limits.channels(matrix.size(channelAxis));
  }

  int trials() {
    return matrix.size(trialAxis());
  }

  int trialLength() {
    return matrix.size(sampleAxis);
  }

  long length() {
    return (long) trials() * trialLength();
  }

  float[][] read(List<StoredChannel> channels) throws IOException {
    float[][] rows = Limits.rows(channels(), length());
    copyTo(rows, 0, channels);
    return rows;
  }

  /** Puts the scaled values into the rows, from this sample on. */
  void copyTo(float[][] rows, int start, List<StoredChannel> channels) throws IOException {
    int[] sizes = {matrix.size(0), matrix.size(1), matrix.size(2)};
    int[] index = new int[sizes.length];
    int trialAxis = trialAxis();
    matrix
        .values()
        .sendTo(
            (first, values, count) -> {
              index[0] = (int) (first % sizes[0]);
              index[1] = (int) (first / sizes[0] % sizes[1]);
              index[2] = (int) (first / sizes[0] / sizes[1]);
              for (int i = 0; i < count; i++) {
                int channel = index[channelAxis];
                int sample = start + index[trialAxis] * sizes[sampleAxis] + index[sampleAxis];
                rows[channel][sample] = channels.get(channel).value(values[i]);
                for (int axis = 0; axis < sizes.length && ++index[axis] == sizes[axis]; axis++) {
                  index[axis] = 0;
                }
              }
            });
  }

  private int trialAxis() {
    return 3 - channelAxis - sampleAxis;
  }
}
