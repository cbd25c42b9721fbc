package org.imagobci.server.people;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.imagobci.calibration.trial.Timeline;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;

/**
 * A person's recordings in time order, parted before their latest trials. No model that is scored
 * on those has been fitted to them.
 *
 * @param earlier what a new model may be fitted to
 * @param unlearnt the last of those, which came after the model in use was made
 * @param all both parts, with no recording cut
 */
record HeldOut(
    List<Recording> earlier,
    List<Recording> unlearnt,
    List<Recording> latest,
    List<Recording> all) {
  private static final int FEWEST_TRIALS = 20;
  private static final int FEWEST_OF_A_CLASS = 5;

  /**
   * Holds out whole recordings, which stand for another day, but half of the trials if that is
   * less.
   *
   * @param fresh how many of the last recordings came after the model in use
   */
  static HeldOut of(List<Recording> recordings, int fresh, TrialRules rules) {
    int[] counts = recordings.stream().mapToInt(each -> trials(each, rules).size()).toArray();
    List<Integer> labels =
        recordings.stream()
            .flatMap(each -> trials(each, rules).stream())
            .map(Trial::label)
            .toList();
    int firstFresh = counts.length - fresh;
    int total = labels.size();
    int freshTrials = IntStream.of(counts).skip(firstFresh).sum();
    int fewest = 0;
    while (fewest <= freshTrials && !enough(labels.subList(total - fewest, total), rules)) {
      fewest++;
    }
    if (fewest > freshTrials || !enough(labels.subList(0, total - fewest), rules)) {
      throw new ImagoException(
          ("A refit needs %d recorded trials newer than the model and as many before them, each"
                  + " time with %d of every class; there are %d newer ones, of %d in all.")
              .formatted(FEWEST_TRIALS, FEWEST_OF_A_CLASS, freshTrials, total));
    }
    int whole = 0;
    for (int i = counts.length - 1; whole < fewest; i--) {
      whole += counts[i];
    }
    int before = total - Math.min(whole, Math.max(fewest, total / 2));
    List<Recording> earlier = new ArrayList<>();
    List<Recording> latest = new ArrayList<>();
    for (int i = 0; i < counts.length; before -= counts[i++]) {
      Recording recording = recordings.get(i);
      if (before <= 0) {
        latest.add(recording);
      } else if (before >= counts[i]) {
        earlier.add(recording);
      } else {
        List<Trial> trials = trials(recording, rules);
        double pause = (trials.get(before - 1).endSeconds() + trials.get(before).cueSeconds()) / 2;
        int cut = (int) (pause * recording.rateHz());
        earlier.add(part(recording, 0, cut));
        latest.add(part(recording, cut, recording.length()));
      }
    }
    return new HeldOut(earlier, earlier.subList(firstFresh, earlier.size()), latest, recordings);
  }

  static List<Trial> trials(Recording recording, TrialRules rules) {
    return new Timeline(recording.events(), rules, recording.length() / recording.rateHz())
        .trials();
  }

  private static boolean enough(List<Integer> labels, TrialRules rules) {
    return labels.size() >= FEWEST_TRIALS
        && IntStream.range(0, rules.classes().size())
            .allMatch(label -> Collections.frequency(labels, label) >= FEWEST_OF_A_CLASS);
  }

  private static Recording part(Recording whole, int from, int to) {
    double start = from / whole.rateHz();
    double end = to / whole.rateHz();
    return new Recording(
        whole.format(),
        whole.rateHz(),
        whole.channels(),
        Arrays.stream(whole.samples())
            .map(row -> Arrays.copyOfRange(row, from, to))
            .toArray(float[][]::new),
        whole.events().stream()
            .filter(event -> event.onsetSeconds() >= start && event.onsetSeconds() < end)
            .map(
                event ->
                    new Event(event.onsetSeconds() - start, event.durationSeconds(), event.code()))
            .toList(),
        whole.warnings());
  }
}
