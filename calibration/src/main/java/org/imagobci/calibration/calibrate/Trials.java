package org.imagobci.calibration.calibrate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.calibrate.Summary.RejectedTrial;
import org.imagobci.calibration.screen.TrialScreen;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.ImagoException;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.geometry.Spd;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is learnt from and scored, whether it came as signals or as covariances.
 *
 * @param names what to call each run
 * @param entries every trial of every run, in order
 * @param between windows at rest
 */
record Trials(
    List<String> names,
    TrialRules rules,
    ChannelChoice channels,
    Layout layout,
    List<Entry> entries,
    List<DMatrixRMaj[]> between,
    List<String> warnings) {
  private static final int FEWEST_PER_CLASS = 3;
  private static final int LONG_BLOCK_TRIALS = 8;

  /**
   * One trial. Without windows it is not even scored.
   *
   * @param number its place in its file, from 1
   * @param fault why it is not learnt from, or null
   */
  record Entry(Example example, int number, @Nullable Double cueSeconds, @Nullable String fault) {
    boolean sound() {
      return fault == null;
    }
  }

  /**
   * Marks the sound trials that lie far from the others.
   *
   * @param suspects those whose raw signal held a fault
   */
  static List<Entry> screen(List<Entry> entries, Set<Example> suspects) {
    List<Example> sound = entries.stream().filter(Entry::sound).map(Entry::example).toList();
    Set<Example> outliers = TrialScreen.outliers(sound, suspects::contains);
    List<Entry> screened = new ArrayList<>();
    for (Entry each : entries) {
      String fault =
          suspects.contains(each.example)
              ? "artifact: a jump, a flat stretch or lost samples"
              : "artifact: far from the run's other trials";
      screened.add(
          outliers.contains(each.example)
              ? new Entry(each.example, each.number, each.cueSeconds, fault)
              : each);
    }
    return screened;
  }

  static void requireEveryClass(TrialRules rules, Set<Integer> found, List<String> markers) {
    for (int label = 0; label < rules.classes().size(); label++) {
      if (!found.contains(label)) {
        throw new ImagoException(
            "The class '%s' has no trials: no cue with the code %s lies within the data. %s"
                .formatted(
                    rules.classes().get(label),
                    String.join(" or ", codesOf(rules, label)),
                    CueCodes.describe(markers)));
      }
    }
  }

  static List<String> codesOf(TrialRules rules, int label) {
    return rules.codes().entrySet().stream()
        .filter(cue -> cue.getValue().equals(rules.classes().get(label)))
        .map(Map.Entry::getKey)
        .toList();
  }

  void requireEnough() {
    for (int label = 0; label < rules.classes().size(); label++) {
      int own = label;
      List<Entry> all = entries.stream().filter(each -> each.example.label() == own).toList();
      List<Entry> lost = all.stream().filter(each -> !each.sound()).toList();
      if (all.size() - lost.size() < FEWEST_PER_CLASS) {
        throw new ImagoException(
            "The class '%s' has too few usable trials: %s%s. Calibration needs %s of each class, and works well from about 30."
                .formatted(
                    rules.classes().get(label),
                    all.size() - lost.size(),
                    lost.isEmpty() ? "" : " of " + all.size() + " (" + lost.get(0).fault + ")",
                    FEWEST_PER_CLASS));
      }
    }
  }

  /** The sound trials. */
  TrainingSet training() {
    return training(entries);
  }

  /** The sound ones of these trials. */
  TrainingSet training(List<Entry> chosen) {
    List<Example> sound = chosen.stream().filter(Entry::sound).map(Entry::example).toList();
    return new TrainingSet(rules.classes().size(), layout.views(), sound, between);
  }

  /** Each class's covariance in the first view. */
  List<DMatrixRMaj> classMeans() {
    List<Example> sound = training().trials();
    return IntStream.range(0, rules.classes().size())
        .mapToObj(label -> sound.stream().filter(trial -> trial.label() == label))
        .map(own -> own.flatMap(trial -> trial.windows().stream()).map(window -> window[0]))
        .map(covariances -> Spd.arithmeticMean(covariances.toList()))
        .toList();
  }

  /** The larger of the shares of channels and of trials that were set aside. */
  double rejectedShare() {
    double lost = channels.rejected().size();
    return Math.max(
        lost / (lost + channels.montage().size()), (double) rejected().size() / entries.size());
  }

  /** The warnings, with one more if the classes came in long blocks. */
  List<String> allWarnings() {
    long changes =
        IntStream.range(1, entries.size())
            .filter(i -> entries.get(i).example.label() != entries.get(i - 1).example.label())
            .count();
    List<String> all = new ArrayList<>(warnings);
    if (entries.size() >= LONG_BLOCK_TRIALS * (changes + 1)) {
      all.add(
          "The classes come in long blocks, so slow drift can pass for imagery and flatter the"
              + " score. Cue them in random order.");
    }
    return all;
  }

  List<RejectedTrial> rejected() {
    List<RejectedTrial> rejected = new ArrayList<>();
    for (Entry entry : entries) {
      String fault = entry.fault;
      if (fault != null) {
        String label = rules.classes().get(entry.example.label());
        rejected.add(
            new RejectedTrial(
                names.get(entry.example.run()), entry.number, entry.cueSeconds, label, fault));
      }
    }
    return rejected;
  }
}
