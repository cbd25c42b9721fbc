package org.imagobci.io.amplifier;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds the codes in the samples of one marker stream, live or in a file.
 *
 * <p>Of several channels, those labelled as codes count, or else all that hold no time. The first
 * value is the code. Further texts are codes too, and further numbers are told from it by their
 * channel, as in {@code Ch3:12}, so that a trial's number cannot pass for a class.
 */
public final class MarkerChannels {
  private static final Pattern OTHER_LABEL =
      Pattern.compile("(?i)time|stamp|onset|duration|latency|index|count|sample");
  private static final List<Pattern> CODE_LABELS =
      List.of(
          Pattern.compile("(?i)value|code|class|cue|label|condition"),
          Pattern.compile("(?i)marker|event|trigger|stim"));
  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,20}(\\.\\d*)?([eE][-+]?\\d+)?");
  private static final Pattern TIME_OF_DAY =
      Pattern.compile("([\\d/-]{8,10}[T ])?\\d\\d?:\\d\\d:\\d\\d[\\d.,:+Z-]*");

  /** Unix time in seconds is above this, and no program numbers its cues that far. */
  private static final double LARGEST_CODE = 1e9;

  /** Stamps that are given chunk by chunk lie up to this far apart. */
  private static final double HELD_SECONDS = 0.25;

  private final int[] channels;
  private final boolean[] timeChannels;
  private final double heldSeconds;
  private List<String> previous = List.of();
  private double previousStamp;

  /** The facts should include the stream's description of its channels. */
  public MarkerChannels(StreamFacts stream) {
    channels = codeChannels(stream);
    timeChannels = new boolean[channels.length];
    heldSeconds = stream.numeric() && stream.rateHz() > 0 ? HELD_SECONDS + 1 / stream.rateHz() : 0;
  }

  /** A channel's number as text; empty if it is not finite. */
  public static String text(double value) {
    return Double.isFinite(value) ? MarkerCleaner.code(value) : "";
  }

  /**
   * The codes that begin with this sample. A stream of numbers that declares a rate may send its
   * level with every sample, and rests at 0.
   */
  public List<String> next(double stamp, String[] sample, boolean zeroIsCode) {
    List<String> codes = codes(stamp, sample);
    if (heldSeconds == 0) {
      return codes;
    }
    List<String> held = stamp - previousStamp < heldSeconds ? previous : List.of();
    previous = codes;
    previousStamp = stamp;
    return codes.stream()
        .filter(code -> !held.contains(code) && (zeroIsCode || !code.equals("0")))
        .toList();
  }

  private List<String> codes(double stamp, String[] sample) {
    List<String> codes = new ArrayList<>();
    boolean zero = false;
    for (int i = 0; i < channels.length; i++) {
      String text = MarkerCleaner.code(sample[channels[i]]);
      timeChannels[i] |= channels.length > 1 && isTime(text, stamp);
      if (text.isEmpty() || timeChannels[i]) {
        continue;
      }
      if (text.equals("0")) {
        zero = true;
      } else if (codes.isEmpty() || !NUMBER.matcher(text).matches()) {
        codes.add(text);
      } else {
        codes.add(Labels.placeholder(channels[i]) + ":" + text);
      }
    }
    return zero && codes.isEmpty() ? List.of("0") : codes;
  }

  private static boolean isTime(String text, double stamp) {
    if (!NUMBER.matcher(text).matches()) {
      return TIME_OF_DAY.matcher(text).matches();
    }
    double value = Double.parseDouble(text);
    return value != Math.rint(value) || value >= LARGEST_CODE || (value == stamp && value > 255);
  }

  private static int[] codeChannels(StreamFacts stream) {
    int count = Math.min(stream.channelCount(), Profiles.MOST_CHANNELS);
    int[] plausible =
        IntStream.range(0, count)
            .filter(i -> count == 1 || !OTHER_LABEL.matcher(label(stream, i)).find())
            .toArray();
    for (Pattern wanted : CODE_LABELS) {
      int[] labelled =
          IntStream.of(plausible).filter(i -> wanted.matcher(label(stream, i)).find()).toArray();
      if (labelled.length > 0) {
        return labelled;
      }
    }
    return plausible.length > 0 ? plausible : IntStream.range(0, count).toArray();
  }

  private static String label(StreamFacts stream, int channel) {
    Map<String, String> fields =
        channel < stream.channels().size() ? stream.channels().get(channel) : Map.of();
    return fields.getOrDefault("label", fields.getOrDefault("name", ""));
  }
}
