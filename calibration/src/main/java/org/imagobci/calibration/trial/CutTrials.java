package org.imagobci.calibration.trial;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.imagobci.core.ImagoException;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;

/** Makes one continuous recording of trials that were saved apart. */
final class CutTrials {
  private static final double LONG_TRIAL_SECONDS = 30;

  private CutTrials() {}

  /** One recording in which each part is a trial that its code cues. */
  static Recording join(List<String> names, List<Recording> parts, List<String> codes) {
    Recording first = parts.get(0);
    double rateHz = usualRateHz(parts);
    int length = Math.toIntExact(parts.stream().mapToLong(Recording::length).sum());
    float[][] rows = new float[first.channels().size()][length];
    List<Event> events = new ArrayList<>();
    List<Integer> cuts = new ArrayList<>();
    Set<String> warnings = new LinkedHashSet<>();
    int start = 0;
    for (int i = 0; i < parts.size(); i++) {
      Recording part = parts.get(i);
      if (!labels(part).equals(labels(first)) || Math.abs(part.rateHz() / rateHz - 1) > 0.02) {
        throw new ImagoException(
            "The trials must have one rate and the same channels, but %s has %s and %s has %s. If only the rate is misjudged, give it with --file-rate."
                .formatted(names.get(0), shape(first), names.get(i), shape(part)));
      }
      for (int channel = 0; channel < rows.length; channel++) {
        System.arraycopy(part.samples()[channel], 0, rows[channel], start, part.length());
      }
      events.add(new Event(start / rateHz, part.length() / rateHz, codes.get(i)));
      cuts.add(start);
      warnings.addAll(part.warnings());
      if (part.length() / rateHz > LONG_TRIAL_SECONDS) {
        warnings.add(
            "%s lasts %s s, but its name makes it one trial, and its own cues are not used."
                .formatted(names.get(i), Math.round(part.length() / rateHz)));
      }
      start += part.length();
    }
    return new Recording(
        first.format(), rateHz, first.channels(), rows, events, List.copyOf(warnings), cuts);
  }

  /**
   * Moves each piece, in place, so that it begins where the one before it ends. An electrode's
   * offset drifts between trials, and the step would ring in the filters and pass for an artifact.
   */
  static Recording level(Recording recording) {
    List<Integer> cuts = recording.cuts();
    for (int channel = 0; channel < recording.channels().size(); channel++) {
      float[] row = recording.samples()[channel];
      for (int i = 0; i < cuts.size() && recording.channels().get(channel).eeg(); i++) {
        int from = cuts.get(i);
        int to = i + 1 < cuts.size() ? cuts.get(i + 1) : row.length;
        float step = from > 0 && from < to ? row[from] - row[from - 1] : 0;
        for (int sample = from; sample < to && Float.isFinite(step); sample++) {
          row[sample] -= step;
        }
      }
    }
    return recording;
  }

  /** A rate that is measured over a few seconds differs a little from file to file. */
  private static double usualRateHz(List<Recording> parts) {
    return parts.stream().mapToDouble(Recording::rateHz).sorted().toArray()[parts.size() / 2];
  }

  private static List<String> labels(Recording recording) {
    return recording.channels().stream().map(Channel::label).toList();
  }

  private static String shape(Recording recording) {
    return Math.round(recording.rateHz()) + " Hz and " + labels(recording);
  }
}
