package org.imagobci.calibration.pattern;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.train.Example;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.geometry.Spd;

/**
 * Tests whether the classes differ where motor imagery would, from each trial's log power at the
 * electrodes that have 10-10 names.
 */
public final class ScalpCheck {
  /** Welch's t. The rim's is higher, as it is the best of many electrodes. */
  private static final double MIRRORED_T = 2.5;

  private static final double RIM_T = 4;

  /** The rim's effect as a multiple of the largest further in. */
  private static final double RIM_RATIO = 1.25;

  /** A difference between two classes' means, and its t. */
  private record Contrast(double difference, double t) {}

  private record RimEffect(int channel, Contrast contrast) {}

  private final TrialRules rules;
  private final List<String> labels;
  private final List<Example> trials;
  private final List<DMatrixRMaj> means;

  private ScalpCheck(TrialRules rules, List<String> labels, List<Example> trials) {
    this.rules = rules;
    this.labels = labels;
    this.trials = trials;
    means =
        trials.stream()
            .map(trial -> Spd.arithmeticMean(trial.windows().stream().map(w -> w[0]).toList()))
            .toList();
  }

  /** What is amiss with these sound trials, whose channels have these labels. */
  public static List<Caution> of(TrialRules rules, List<String> labels, List<Example> trials) {
    ScalpCheck check = new ScalpCheck(rules, labels, trials);
    return Stream.of(check.mirrored(), check.atRim()).flatMap(Optional::stream).toList();
  }

  /** A hand lowers the power over the other side of the head, against the other hand or rest. */
  private Optional<Caution> mirrored() {
    int[] overLeft = channels(each -> each.overHand() && each.right() < 0);
    int[] overRight = channels(each -> each.overHand() && each.right() > 0);
    int left = hand("left") < 0 ? rules.restClass() : hand("left");
    int right = hand("right") < 0 ? rules.restClass() : hand("right");
    if (overLeft.length == 0 || overRight.length == 0 || left < 0 || right < 0 || left == right) {
      return Optional.empty();
    }
    Contrast contrast = contrast(left, right, c -> logPower(c, overRight) - logPower(c, overLeft));
    if (!(contrast.t > MIRRORED_T)) {
      return Optional.empty();
    }
    return Optional.of(
        new Caution(
            "the hands look mirrored",
            "The hands look mirrored: the rhythms fall on the named hand's own side of the head."
                + " The cue codes or the cap's sides may be swapped, though a lesion can do this too.",
            "Check which code is which hand, and that C3 is on the person's left."));
  }

  private Optional<Caution> atRim() {
    int[] inner = channels(each -> !each.atRim());
    List<RimEffect> effects = new ArrayList<>();
    for (int one = 1; one < rules.classes().size(); one++) {
      for (int other = 0; other < one; other++) {
        double innerMost = inner.length == 0 ? Double.POSITIVE_INFINITY : 0;
        for (int channel : inner) {
          innerMost = Math.max(innerMost, Math.abs(contrastAt(channel, one, other).difference));
        }
        for (int channel : channels(Electrode::atRim)) {
          Contrast contrast = contrastAt(channel, one, other);
          if (Math.abs(contrast.t) > RIM_T
              && Math.abs(contrast.difference) > RIM_RATIO * innerMost) {
            effects.add(new RimEffect(channel, contrast));
          }
        }
      }
    }
    return effects.stream()
        .max(Comparator.comparingDouble(effect -> Math.abs(effect.contrast.difference)))
        .map(
            peak ->
                new Caution(
                    "the pattern sits at the rim",
                    ("The classes differ most at %s, on the rim of the cap. Eyes and muscles do"
                            + " that; motor imagery shows near C3, Cz and C4.")
                        .formatted(labels.get(peak.channel)),
                    "Ask for still eyes and a loose jaw and neck, or leave the rim out with"
                        + " --channels."));
  }

  /** The class that names this hand, or -1. */
  private int hand(String side) {
    return IntStream.range(0, rules.classes().size())
        .filter(k -> rules.classes().get(k).toLowerCase(Locale.ROOT).matches(side + "(.?hand)?"))
        .findFirst()
        .orElse(-1);
  }

  private int[] channels(Predicate<Electrode> wanted) {
    return IntStream.range(0, labels.size())
        .filter(i -> Electrode.named(labels.get(i)).filter(wanted).isPresent())
        .toArray();
  }

  /** The mean log power of some channels. */
  private static double logPower(DMatrixRMaj covariance, int... channels) {
    return IntStream.of(channels).mapToDouble(i -> Math.log(covariance.get(i, i))).sum()
        / channels.length;
  }

  private Contrast contrastAt(int channel, int one, int other) {
    return contrast(one, other, covariance -> logPower(covariance, channel));
  }

  private Contrast contrast(int one, int other, ToDoubleFunction<DMatrixRMaj> feature) {
    SummaryStatistics first = new SummaryStatistics();
    SummaryStatistics second = new SummaryStatistics();
    for (int i = 0; i < trials.size(); i++) {
      int label = trials.get(i).label();
      if (label == one || label == other) {
        (label == one ? first : second).addValue(feature.applyAsDouble(means.get(i)));
      }
    }
    double difference = first.getMean() - second.getMean();
    double variance = first.getVariance() / first.getN() + second.getVariance() / second.getN();
    return new Contrast(difference, difference / Math.sqrt(variance));
  }
}
