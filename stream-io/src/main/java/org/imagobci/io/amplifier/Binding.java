package org.imagobci.io.amplifier;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.imagobci.core.ImagoException;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Montage;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Recording;

/**
 * Where a model's channels are in a stream or file: by label, else by position with a warning.
 * Position is only trusted where the counts agree and no label speaks against it.
 */
public record Binding(Input input, List<String> warnings) {
  public Binding {
    warnings = List.copyOf(warnings);
  }

  /** Binds to a source whose EEG is in microvolts already. */
  public static Binding of(Montage montage, List<Channel> channels, double rateHz) {
    return of(montage, channels, rateHz, 1, 0);
  }

  /** Binds to a recording, whose unit is checked against its values. */
  public static Binding of(Montage montage, Recording recording) {
    return of(montage, recording.channels(), recording.rateHz(), Units.detect(recording), 0);
  }

  /**
   * Binds for a decoder, which can do without a few channels: up to a third may be {@link
   * Input#ABSENT}, with a warning.
   */
  public static Binding tolerant(Montage montage, List<Channel> channels, double rateHz) {
    return of(montage, channels, rateHz, 1, montage.mostLost());
  }

  /** The same for a recording. */
  public static Binding tolerant(Montage montage, Recording recording) {
    return of(
        montage,
        recording.channels(),
        recording.rateHz(),
        Units.detect(recording),
        montage.mostLost());
  }

  private static Binding of(
      Montage montage, List<Channel> channels, double rateHz, double factor, int mostAbsent) {
    int[] eeg = IntStream.range(0, channels.size()).filter(i -> channels.get(i).eeg()).toArray();
    LabelIndex wanted = new LabelIndex(montage.labels());
    LabelIndex found =
        new LabelIndex(Arrays.stream(eeg).mapToObj(i -> channels.get(i).label()).toList());
    List<String> warnings = new ArrayList<>();
    int[] source =
        match(montage.used(), wanted, found, mostAbsent, warnings).stream()
            .mapToInt(i -> i == Input.ABSENT ? i : eeg[i])
            .toArray();
    if (factor != 1) {
      warnings.add(Units.warning(factor));
    }
    if (rateHz != montage.rateHz()) {
      warnings.add(
          "The signal is resampled from %s Hz to the model's %s Hz."
              .formatted(plain(rateHz), plain(montage.rateHz())));
    }
    double[] toMicrovolts = new double[source.length];
    Arrays.fill(toMicrovolts, factor);
    return new Binding(new Input(channels.size(), source, toMicrovolts, rateHz), warnings);
  }

  private static List<Integer> match(
      List<Integer> used,
      LabelIndex wanted,
      LabelIndex found,
      int mostAbsent,
      List<String> warnings) {
    List<String> unmatched =
        used.stream()
            .map(wanted::label)
            .filter(l -> found.positionsOf(l).size() != 1 || wanted.positionsOf(l).size() != 1)
            .distinct()
            .toList();
    if (unmatched.isEmpty()) {
      if (found.size() != wanted.size() && used.stream().noneMatch(wanted::identifies)) {
        warnings.add(
            "The model was calibrated on %s numbered channels and the signal has %s; check the cap."
                .formatted(wanted.size(), found.size()));
      }
      return used.stream().map(i -> found.positionsOf(wanted.label(i)).get(0)).toList();
    }
    // One more, unnamed, is how a connector without a description sends its trigger.
    boolean spare = found.size() == wanted.size() + 1 && !found.identifies(wanted.size());
    if ((found.size() == wanted.size() || spare)
        && IntStream.range(0, wanted.size()).noneMatch(i -> contradict(wanted, found, i))) {
      warnings.add(
          "Channels are matched by position, not by label; check that they are in the order "
              + list(IntStream.range(0, wanted.size()).mapToObj(wanted::label).toList())
              + (spare ? ". The last channel is left out." : "."));
      return used;
    }
    // Numbers move up when a channel is dropped, so only a name can be missed.
    if (unmatched.size() > mostAbsent
        || !used.stream().allMatch(wanted::identifies)
        || !unmatched.stream().allMatch(label -> found.positionsOf(label).isEmpty())) {
      throw new ImagoException(refusal(unmatched, wanted, found));
    }
    warnings.add("The signal lacks channels that the model reads: " + list(unmatched) + ".");
    return used.stream()
        .map(i -> found.positionsOf(wanted.label(i)).stream().findFirst().orElse(Input.ABSENT))
        .toList();
  }

  private static boolean contradict(LabelIndex wanted, LabelIndex found, int position) {
    if (found.positionsOf(wanted.label(position)).contains(position)) {
      return false;
    }
    boolean elsewhere =
        wanted.identifies(position) && !found.positionsOf(wanted.label(position)).isEmpty();
    return elsewhere || (wanted.identifies(position) && found.identifies(position));
  }

  private static String refusal(List<String> unmatched, LabelIndex wanted, LabelIndex found) {
    List<String> missing = unmatched.stream().filter(l -> found.positionsOf(l).isEmpty()).toList();
    String fault =
        missing.isEmpty()
            ? "Several channels share the label " + list(unmatched)
            : "The signal lacks channels that the model needs: " + list(missing);
    String has =
        found.size() == 0
            ? "It has no EEG channel"
            : "Its %s EEG channels are %s"
                .formatted(
                    found.size(),
                    list(IntStream.range(0, found.size()).mapToObj(found::label).toList()));
    return "%s. %s; the model was calibrated on %s. Name the channels with a montage, or calibrate again."
        .formatted(fault, has, wanted.size());
  }

  private static String list(List<String> labels) {
    return String.join(", ", labels);
  }

  private static String plain(double rateHz) {
    return BigDecimal.valueOf(rateHz).stripTrailingZeros().toPlainString();
  }
}
