package org.imagobci.io.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.imagobci.core.ImagoException;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;

/**
 * The Graz layout of BNCI Horizon 2020: {@code data} holds one struct a run, with the signal {@code
 * X}, the rate {@code fs}, each trial's sample in {@code trial}, and its class in {@code y}.
 */
final class BnciLayout {
  private static final int MOST_RUNS = 256;

  /**
   * A published set. Its files name no channels, so it is known by its shape.
   *
   * @param labels from its description
   * @param trial the span of imagery after a mark, where that is the trial's start and not the cue
   */
  private record KnownSet(String name, double rateHz, int classes, String labels, String trial) {}

  private static final List<KnownSet> SETS =
      List.of(
          new KnownSet(
              "001-2014",
              250,
              4,
              "Fz FC3 FC1 FCz FC2 FC4 C5 C3 C1 Cz C2 C4 C6 CP3 CP1 CPz CP2 CP4 P1 Pz P2 POz"
                  + " EOG1 EOG2 EOG3",
              "2.5:6"),
          new KnownSet("004-2014", 250, 2, "C3 Cz C4 EOG1 EOG2 EOG3", "3.5:7"),
          new KnownSet("002-2014", 512, 2, "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15", "3.5:8"),
          new KnownSet("001-2015", 512, 2, "FC3 FCz FC4 C5 C3 C1 Cz C2 C4 C6 CP3 CPz CP4", ""),
          new KnownSet(
              "004-2015",
              256,
              5,
              "AFz F7 F3 Fz F4 F8 FC3 FCz FC4 T3 C3 Cz C4 T4 CP3 CPz CP4 P7 P5 P3 P1 Pz P2 P4 P6 P8"
                  + " PO3 PO4 O1 O2",
              "3.5:10"));

  private BnciLayout() {}

  static Optional<Contents> read(MatValue variables) throws IOException {
    List<MatValue> runs = variables.field("data").items();
    if (runs.isEmpty()
        || !(runs.get(0).field("X") instanceof MatValue.Matrix)
        || !(runs.get(0).field("fs") instanceof MatValue.Matrix)) {
      return Optional.empty();
    }
    Limits.atMost(runs.size(), MOST_RUNS, "runs");
    double rateHz = MatSignal.rate(runs.get(0), "fs");
    List<MatSignal> signals = new ArrayList<>();
    for (MatValue run : runs) {
      String name = "run " + (signals.size() + 1);
      if (!(run.field("X") instanceof MatValue.Matrix matrix)) {
        throw new ImagoException(name + " has no signal X");
      }
      signals.add(MatSignal.inColumns(matrix));
      if (matrix.size(1) != signals.get(0).channels() || MatSignal.rate(run, "fs") != rateHz) {
        throw new ImagoException(name + " has other channels or another rate; save it apart");
      }
    }
    Findings findings = new Findings();
    int width = signals.get(0).channels();
    List<String> labels = labels(runs.get(runs.size() - 1), width, rateHz, findings);
    List<StoredChannel> channels = StoredChannel.all(width, labels, Channel.MICROVOLTS, 1);
    float[][] rows = Limits.rows(width, signals.stream().mapToLong(MatSignal::length).sum());
    int start = 0;
    for (int i = 0; i < runs.size(); i++) {
      signals.get(i).copyTo(rows, start, channels);
      readTrials(runs.get(i), start, rateHz, findings);
      if (runs.size() > 1) {
        findings.cut(start);
        findings.warn("it holds " + runs.size() + " runs, which are joined");
      }
      start += (int) signals.get(i).length();
    }
    return Optional.of(new Contents("MATLAB (BNCI Horizon)", rateHz, channels, rows, findings));
  }

  private static List<String> labels(MatValue run, int width, double rateHz, Findings findings)
      throws IOException {
    List<String> stated = run.field("channels").texts();
    int classes = run.field("classes").texts().size();
    for (KnownSet set : SETS) {
      List<String> labels = List.of(set.labels().split(" "));
      if (stated.isEmpty()
          && labels.size() == width
          && set.rateHz() == rateHz
          && set.classes() == classes) {
        findings.warn("it has the shape of the set " + set.name() + ", and gets that set's labels");
        if (!set.trial().isEmpty()) {
          findings.warn(
              "that set marks the start of each trial, not its cue; use --trial " + set.trial());
        }
        return labels;
      }
    }
    return stated;
  }

  private static void readTrials(MatValue run, int start, double rateHz, Findings findings)
      throws IOException {
    double[] samples = run.field("trial").numbers();
    double[] classes = run.field("y").numbers();
    double[] artifacts = run.field("artifacts").numbers();
    List<String> names = run.field("classes").texts();
    if (samples.length > 0 && classes.length != samples.length) {
      throw new ImagoException(
          "a run has " + samples.length + " trials, but " + classes.length + " classes in y");
    }
    for (int i = 0; i < samples.length; i++) {
      double onset = (start + samples[i] - 1) / rateHz;
      if (i < artifacts.length && artifacts[i] > 0) {
        findings.event(new Event(onset, 0, MatCodes.REJECTED));
      }
      if (Double.isFinite(classes[i])) {
        findings.event(new Event(onset, 0, MatCodes.named(classes[i], names)));
      }
    }
  }
}
