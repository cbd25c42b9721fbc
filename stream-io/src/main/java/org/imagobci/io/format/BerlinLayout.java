package org.imagobci.io.format;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.imagobci.core.ImagoException;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;

/**
 * The Berlin layout of the BCI competitions: {@code cnt} in tenths of a microvolt, {@code nfo} with
 * the rate and labels, and {@code mrk} with the cues. The BBCI toolbox keeps the first two
 * together.
 */
final class BerlinLayout {
  private static final double MICROVOLTS_A_COUNT = 0.1;

  private BerlinLayout() {}

  static Optional<Contents> read(MatValue variables) throws IOException {
    MatValue cnt = variables.field("cnt");
    boolean toolbox = cnt instanceof MatValue.Struct;
    MatValue info = toolbox ? cnt : variables.field("nfo");
    if (!((toolbox ? cnt.field("x") : cnt) instanceof MatValue.Matrix matrix)
        || !(info instanceof MatValue.Struct)) {
      return Optional.empty();
    }
    double rateHz = MatSignal.rate(info, "fs");
    MatSignal signal = MatSignal.inColumns(matrix);
    List<StoredChannel> channels =
        StoredChannel.all(
            signal.channels(),
            info.field("clab").texts(),
            Channel.MICROVOLTS,
            matrix.whole() ? MICROVOLTS_A_COUNT : 1);
    float[][] rows = signal.read(channels);
    Findings findings = new Findings();
    readCues(variables.field("mrk"), info, rateHz, findings);
    return Optional.of(new Contents("MATLAB (cnt/mrk/nfo)", rateHz, channels, rows, findings));
  }

  /** A cue's place is {@code pos} in samples from 1, or {@code time} in milliseconds. */
  private static void readCues(MatValue marks, MatValue info, double rateHz, Findings findings)
      throws IOException {
    double[] onsets =
        marks.field("pos") instanceof MatValue.Matrix samples
            ? Arrays.stream(samples.numbers()).map(sample -> (sample - 1) / rateHz).toArray()
            : Arrays.stream(marks.field("time").numbers()).map(ms -> ms / 1000).toArray();
    if (onsets.length == 0) {
      return;
    }
    List<String> names = marks.field("className").texts();
    names = names.isEmpty() ? info.field("classes").texts() : names;
    double[] classes = marks.field("y").numbers();
    if (classes.length == 0 || classes.length % onsets.length != 0) {
      throw new ImagoException(
          "mrk has " + onsets.length + " cues, but " + classes.length + " values in y");
    }
    int height = classes.length / onsets.length;
    boolean signed = names.size() == 2 && Arrays.stream(classes).anyMatch(y -> y == -1);
    int unknown = 0;
    for (int i = 0; i < onsets.length; i++) {
      double number = height > 1 ? setRow(classes, i * height, height) : classes[i];
      // In the fourth competition, -1 is the first class and 1 the second.
      number = signed ? (number + 3) / 2 : number;
      unknown += Double.isFinite(number) ? 0 : 1;
      String code = Double.isFinite(number) ? MatCodes.named(number, names) : MatCodes.UNKNOWN_CUE;
      findings.event(new Event(onsets[i], 0, code));
    }
    if (unknown > 0) {
      findings.warn(
          "the class of "
              + unknown
              + " cues is withheld; they have the code "
              + MatCodes.UNKNOWN_CUE);
    }
  }

  /** The row, from 1, that is set in a column of a matrix with one row a class; else NaN. */
  private static double setRow(double[] matrix, int top, int height) {
    return IntStream.range(0, height)
        .filter(row -> matrix[top + row] > 0)
        .mapToDouble(row -> row + 1)
        .findFirst()
        .orElse(Double.NaN);
  }
}
