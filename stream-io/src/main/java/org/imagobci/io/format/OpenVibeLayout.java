package org.imagobci.io.format;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.imagobci.io.recording.Event;

/**
 * What OpenViBE's convert_ov2mat saves: {@code samples}, {@code samplingFreq}, {@code
 * channelNames}, {@code sampleTime}, and {@code stims} with one row of time, code and duration an
 * event.
 */
final class OpenVibeLayout {
  private OpenVibeLayout() {}

  static Optional<Contents> read(MatValue variables) throws IOException {
    if (!(variables.field("samples") instanceof MatValue.Matrix samples)
        || !(variables.field("samplingFreq") instanceof MatValue.Matrix)) {
      return Optional.empty();
    }
    double rateHz = MatSignal.rate(variables, "samplingFreq");
    List<String> labels = variables.field("channelNames").texts();
    boolean turned = labels.size() == samples.size(0) && labels.size() != samples.size(1);
    MatSignal signal = turned ? new MatSignal(samples, 0, 1) : MatSignal.inColumns(samples);
    List<StoredChannel> channels = StoredChannel.all(signal.channels(), labels, "", 1);
    float[][] rows = signal.read(channels);

    Findings findings = new Findings();
    double origin = firstValue(variables.field("sampleTime"));
    if (variables.field("stims") instanceof MatValue.Matrix stims && stims.size(1) > 1) {
      double[] table = stims.numbers();
      int count = table.length == 0 ? 0 : stims.size(0);
      for (int i = 0; i < count; i++) {
        double duration = stims.size(1) > 2 ? table[2 * count + i] : 0;
        if (Double.isFinite(table[count + i])) {
          findings.event(new Event(table[i] - origin, duration, Numbers.plain(table[count + i])));
        }
      }
    }
    return Optional.of(new Contents("MATLAB (OpenViBE)", rateHz, channels, rows, findings));
  }

  private static double firstValue(MatValue value) throws IOException {
    double[] found = {0};
    if (value instanceof MatValue.Matrix matrix && matrix.count() > 0) {
      Limits.fitting(matrix.count());
      matrix.values().sendTo((first, run, count) -> found[0] = first == 0 ? run[0] : found[0]);
    }
    return found[0];
  }
}
