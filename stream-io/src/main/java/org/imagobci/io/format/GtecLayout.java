package org.imagobci.io.format;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;

/**
 * g.tec's g.BSanalyze: {@code P_C_S.data} is trials x samples x channels, and a trial's classes are
 * the attributes that are set for it.
 */
final class GtecLayout {
  private static final Set<String> REJECTIONS = Set.of("ARTIFACT", "REMOVE");
  private static final Set<String> BOUNDS = Set.of("BEGIN", "END");

  private GtecLayout() {}

  static Optional<Contents> read(MatValue variables) throws IOException {
    MatValue set = variables.field("P_C_S");
    if (!(set.field("data") instanceof MatValue.Matrix matrix)) {
      return Optional.empty();
    }
    double rateHz = MatSignal.rate(set, "samplingfrequency");
    MatSignal signal = new MatSignal(matrix, 2, 1);
    List<StoredChannel> channels =
        StoredChannel.all(
            signal.channels(), set.field("channelname").texts(), Channel.MICROVOLTS, 1);
    float[][] rows = signal.read(channels);
    Findings findings = new Findings();
    warnOfBad(set, channels, findings);
    readAttributes(set, signal, rateHz, findings);
    if (signal.trials() == 1) {
      readMarkers(set, rateHz, findings);
    } else {
      findings.cutTrials(signal.trials(), signal.trialLength());
    }
    return Optional.of(new Contents("MATLAB (g.BSanalyze)", rateHz, channels, rows, findings));
  }

  private static void warnOfBad(MatValue set, List<StoredChannel> channels, Findings findings)
      throws IOException {
    List<String> names = set.field("channelattributename").texts();
    double[] flags = set.field("channelattribute").numbers();
    int row = names.indexOf("BAD");
    findings.markedBad(
        IntStream.range(0, channels.size())
            .filter(
                i ->
                    row >= 0
                        && i * names.size() + row < flags.length
                        && flags[i * names.size() + row] > 0)
            .mapToObj(i -> channels.get(i).channel().label())
            .toList());
  }

  /** A trial's cue is its trigger, which lies {@code pretrigger} samples in. */
  private static void readAttributes(
      MatValue set, MatSignal signal, double rateHz, Findings findings) throws IOException {
    List<String> names = set.field("attributename").texts();
    double[] flags = set.field("attribute").numbers();
    if (flags.length != (long) names.size() * signal.trials()) {
      findings.warn("its attributes do not match its trials, and were left out");
      return;
    }
    double stated = set.field("pretrigger").number();
    double before = stated > 0 && stated < signal.trialLength() ? stated : 0;
    double duration = (signal.trialLength() - before) / rateHz;
    for (int i = 0; i < flags.length; i++) {
      String name = names.get(i % names.size());
      int trial = i / names.size();
      double onset = (trial * (double) signal.trialLength() + before) / rateHz;
      if (flags[i] > 0) {
        findings.event(
            REJECTIONS.contains(name)
                ? new Event(onset, 0, MatCodes.REJECTED)
                : new Event(onset, duration, name));
      }
    }
  }

  /** Each row is a sample, a trial, and the number of a name. */
  private static void readMarkers(MatValue set, double rateHz, Findings findings)
      throws IOException {
    if (!(set.field("marker") instanceof MatValue.Matrix markers) || markers.size(1) != 3) {
      return;
    }
    List<String> names = set.field("markername").texts();
    double[] table = markers.numbers();
    int count = table.length / 3;
    for (int i = 0; i < count; i++) {
      double number = table[2 * count + i];
      if (Double.isFinite(number) && !BOUNDS.contains(MatCodes.named(number, names))) {
        findings.event(new Event((table[i] - 1) / rateHz, 0, MatCodes.named(number, names)));
      }
    }
  }
}
