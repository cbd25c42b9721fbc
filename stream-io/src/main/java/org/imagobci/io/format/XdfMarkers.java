package org.imagobci.io.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.imagobci.io.amplifier.MarkerCleaner;
import org.imagobci.io.amplifier.Profile;

/** The markers of one XDF stream, of strings or numbers. The code is in the first channel. */
final class XdfMarkers {
  private record Marker(double time, String text, int nearSample) {}

  private final XdfStream stream;
  private final List<Marker> markers = new ArrayList<>();
  private double level;
  private double lastTime;

  XdfMarkers(XdfStream stream) {
    this.stream = stream;
  }

  /** Reads the chunk at hand, which is stored after this many samples of the signal. */
  void read(XdfChunks chunk, int nearSample) throws IOException {
    stream.read(
        chunk,
        time ->
            stream.facts().numeric()
                ? readNumber(chunk, time, nearSample)
                : readText(chunk, time, nearSample));
  }

  void report(Timeline timeline, Profile profile, Findings findings) {
    double[] times = markers.stream().mapToDouble(Marker::time).toArray();
    stream.offsets().apply(times);
    MarkerCleaner cleaner = new MarkerCleaner(profile);
    for (int i = 0; i < times.length; i++) {
      String code = cleaner.next(times[i], markers.get(i).text());
      if (code != null) {
        timeline.place(times[i], 0, code, markers.get(i).nearSample(), findings);
      }
    }
  }

  private boolean readText(XdfChunks chunk, double time, int nearSample) throws IOException {
    for (int channel = 0; channel < stream.facts().channelCount(); channel++) {
      long length = chunk.length();
      if (!chunk.has(length)) {
        return false;
      }
      String text = chunk.text(length);
      if (channel == 0 && !text.isEmpty()) {
        add(new Marker(time, text, nearSample));
      }
    }
    return true;
  }

  /** A regular stream repeats its level, and rests at zero. */
  private boolean readNumber(XdfChunks chunk, double time, int nearSample) throws IOException {
    if (!chunk.has(stream.frameBytes())) {
      return false;
    }
    int bytes = Limits.atMost(stream.frameBytes(), Limits.HEADER_BYTES, "bytes in a marker");
    double value = stream.type().get(chunk.take(bytes), 0);
    boolean held =
        stream.facts().rateHz() > 0
            && (value == 0 || (value == level && time - lastTime < 2 / stream.facts().rateHz()));
    if (Double.isFinite(value) && !held) {
      add(new Marker(time, Numbers.plain(value), nearSample));
    }
    level = value;
    lastTime = time;
    return true;
  }

  private void add(Marker marker) {
    markers.add(marker);
    Limits.atMost(markers.size(), Limits.EVENTS, "events");
  }
}
