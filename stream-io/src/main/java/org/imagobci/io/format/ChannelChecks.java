package org.imagobci.io.format;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.imagobci.io.recording.Channel;

/** Warns of EEG channels that are flat, have holes or cannot be told apart. */
final class ChannelChecks {
  /** Coarsely quantised EEG repeats a value, but not this many times. */
  private static final int FLAT_RUN_SAMPLES = 32;

  private ChannelChecks() {}

  static void run(List<Channel> channels, float[][] rows, Findings findings) {
    List<String> flat = new ArrayList<>();
    List<String> holed = new ArrayList<>();
    List<String> repeated = new ArrayList<>();
    Set<String> labels = new HashSet<>();
    for (int i = 0; i < rows.length; i++) {
      String label = channels.get(i).label();
      if (!channels.get(i).eeg()) {
        continue;
      }
      if (!labels.add(label)) {
        repeated.add(label);
      }
      float[] row = rows[i];
      int missing = 0;
      int still = 0;
      int run = 0;
      for (int k = 0; k < row.length; k++) {
        missing += Float.isFinite(row[k]) ? 0 : 1;
        run = k > 0 && row[k] == row[k - 1] ? run + 1 : 1;
        if (run >= FLAT_RUN_SAMPLES) {
          still += run == FLAT_RUN_SAMPLES ? run : 1;
        }
      }
      if (still > row.length / 4) {
        flat.add(
            still == row.length
                ? label
                : label + " (" + 100L * still / row.length + "% of the time)");
      }
      if (missing > 0) {
        holed.add(label + " (" + missing + ")");
      }
    }
    if (labels.isEmpty()) {
      findings.warn("none of its channels looks like EEG");
    }
    name("flat channels: ", flat, findings);
    name("channels with missing values (empty, NaN or infinite): ", holed, findings);
    name("several channels share a label: ", repeated, findings);
  }

  private static void name(String problem, List<String> labels, Findings findings) {
    if (!labels.isEmpty()) {
      findings.warn(problem + Findings.some(labels));
    }
  }
}
