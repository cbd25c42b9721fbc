package org.imagobci.core.signal;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The channels and rate that a model was calibrated on.
 *
 * @param labels every EEG channel of the calibration recording in its order, which binding by
 *     position relies on
 * @param used the positions in {@code labels} of the channels that the model reads
 */
public record Montage(List<String> labels, List<Integer> used, double rateHz) {
  public Montage {
    labels = List.copyOf(labels);
    used = List.copyOf(used);
    for (int position : used) {
      Objects.checkIndex(position, labels.size());
    }
  }

  /** A montage that reads all of its channels. */
  public static Montage of(List<String> labels, double rateHz) {
    return new Montage(labels, IntStream.range(0, labels.size()).boxed().toList(), rateHz);
  }

  /** How many channels the model reads. */
  public int size() {
    return used.size();
  }

  /** How many of those a decoder can go without: a third. */
  public int mostLost() {
    return size() / 3;
  }

  public List<String> usedLabels() {
    return used.stream().map(labels::get).toList();
  }
}
