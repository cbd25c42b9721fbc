package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.imagobci.io.amplifier.MarkerChannels;
import org.imagobci.io.amplifier.MarkerCleaner;
import org.imagobci.io.amplifier.Profile;

/** The markers of one XDF stream, of strings or numbers, and where they lie on the signal. */
final class XdfMarkers {
  /** A recorder writes a marker within this time of the samples that came with it. */
  private static final double SAME_CLOCK_SECONDS = 5;

  private static final double STEADY_SECONDS = 1;

  /**
   * @param nearSample how many samples of the signal are stored before it
   */
  private record Marker(double time, String text, int nearSample) {}

  private final XdfStream stream;
  private final MarkerChannels channels;
  private final boolean zeroIsCode;
  private final List<Marker> markers = new ArrayList<>();

  XdfMarkers(XdfStream stream, boolean zeroIsCode) {
    this.stream = stream;
    this.zeroIsCode = zeroIsCode;
    Limits.channels(stream.facts().channelCount());
    channels = new MarkerChannels(stream.facts());
  }

  /** Reads the chunk at hand, which is stored after this many samples of the signal. */
  void read(XdfChunks chunk, int nearSample) throws IOException {
    String[] sample = new String[stream.facts().channelCount()];
    stream.read(
        chunk,
        time -> {
          if (!(stream.facts().numeric() ? readNumbers(chunk, sample) : readTexts(chunk, sample))) {
            return false;
          }
          for (String code : channels.next(time, sample, zeroIsCode)) {
            markers.add(new Marker(time, code, nearSample));
            Limits.atMost(markers.size(), Limits.EVENTS, "events");
          }
          return true;
        });
  }

  /**
   * Reports the markers as events.
   *
   * @param signalStamps the signal's stamps, on the recorder's clock
   */
  void report(double[] signalStamps, SampleTimes sampleTimes, Profile profile, Findings findings) {
    double[] times = markers.stream().mapToDouble(Marker::time).toArray();
    stream.offsets().apply(times);
    if (alignByOrder(times, signalStamps)) {
      findings.warn(
          "the clocks of the signal and of the markers in "
              + FileErrors.quote(stream.facts().name())
              + " differ. The markers were placed by their order in the file, to about half a"
              + " second");
    }
    MarkerCleaner cleaner = new MarkerCleaner(profile);
    for (int i = 0; i < times.length; i++) {
      String code = cleaner.next(times[i], markers.get(i).text(), zeroIsCode);
      if (code != null) {
        sampleTimes.place(times[i], 0, code, markers.get(i).nearSample(), findings);
      }
    }
  }

  /**
   * Moves the times to the signal's clock if they are on another, and says whether they were. A
   * marker's place among the chunks stands in for its arrival. Where the two clocks run alike, one
   * offset serves all markers, which keeps the intervals between them.
   */
  private boolean alignByOrder(double[] times, double[] signalStamps) {
    int[] witnesses =
        IntStream.range(0, times.length)
            .filter(i -> near(i) > 0 && near(i) < signalStamps.length)
            .filter(i -> i + 1 == times.length || near(i + 1) != near(i))
            .toArray();
    if (witnesses.length == 0) {
      return false;
    }
    double[] offsets =
        IntStream.of(witnesses).mapToDouble(i -> signalStamps[near(i) - 1] - times[i]).toArray();
    double offset = median(offsets);
    double spread = median(Arrays.stream(offsets).map(each -> Math.abs(each - offset)).toArray());
    double first = Arrays.stream(signalStamps).min().orElseThrow() - SAME_CLOCK_SECONDS;
    double last = Arrays.stream(signalStamps).max().orElseThrow() + SAME_CLOCK_SECONDS;
    long outside = IntStream.of(witnesses).filter(i -> times[i] < first || times[i] > last).count();
    boolean steady = spread < STEADY_SECONDS;
    boolean shifted = steady && witnesses.length > 2 && Math.abs(offset) > SAME_CLOCK_SECONDS;
    if (!shifted && 2 * outside <= witnesses.length) {
      return false;
    }
    Arrays.setAll(times, i -> steady ? times[i] + offset : signalStamps[Math.max(near(i) - 1, 0)]);
    return true;
  }

  private int near(int marker) {
    return markers.get(marker).nearSample();
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }

  private static boolean readTexts(XdfChunks chunk, String[] sample) throws IOException {
    for (int channel = 0; channel < sample.length; channel++) {
      long length = chunk.length();
      if (!chunk.has(length)) {
        return false;
      }
      sample[channel] = chunk.text(length);
    }
    return true;
  }

  private boolean readNumbers(XdfChunks chunk, String[] sample) throws IOException {
    if (!chunk.has(stream.frameBytes())) {
      return false;
    }
    ByteBuffer frame = chunk.take((int) stream.frameBytes());
    SampleType type = stream.type();
    Arrays.setAll(sample, i -> MarkerChannels.text(type.get(frame, i * type.bytes())));
    return true;
  }
}
