package org.imagobci.speed;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.xdf.XdfWriter;

/** Takes a file and a number of trials a class, and writes a simulated session of 22 channels. */
public final class SessionFile {
  private static final int CHUNK_FRAMES = 250;

  private SessionFile() {}

  public static void main(String[] args) throws IOException {
    Recording session = new Workload("mdm", 22).session(Integer.parseInt(args[1]));
    float[][] samples = session.samples();
    try (XdfWriter xdf =
        new XdfWriter(new BufferedOutputStream(Files.newOutputStream(Path.of(args[0]))))) {
      int signal = xdf.addSignal("simulated", "EEG", session.rateHz(), session.channels());
      int cues = xdf.addMarkers("cues", "Markers");
      double[] frames = new double[CHUNK_FRAMES * samples.length];
      double[] times = new double[CHUNK_FRAMES];
      for (int first = 0; first < samples[0].length; first += CHUNK_FRAMES) {
        int count = Math.min(CHUNK_FRAMES, samples[0].length - first);
        for (int i = 0; i < count; i++) {
          times[i] = 1 + (first + i) / session.rateHz();
          for (int channel = 0; channel < samples.length; channel++) {
            frames[i * samples.length + channel] = samples[channel][first + i];
          }
        }
        xdf.writeSamples(signal, frames, times, count);
      }
      for (Event event : session.events()) {
        xdf.writeMarker(cues, 1 + event.onsetSeconds(), event.code());
      }
    }
  }
}
