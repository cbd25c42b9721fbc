package org.imagobci.calibration.calibrate;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.imagobci.calibration.pattern.Caution;
import org.imagobci.calibration.score.Confusion;

/** What a cross-validated score means for the person, and what to try when it is low. */
record Verdict(boolean aboveChance, String sentence, List<String> advice) {
  /**
   * Stricter than the customary 0.05: folds share their training trials, so their score scatters
   * more than the binomial test assumes, and false hope is the worse mistake.
   */
  private static final double SIGNIFICANCE = 0.01;

  /** An accuracy of 70% with two classes, which is commonly asked of a usable BCI. */
  private static final double USABLE_KAPPA = 0.4;

  private static final int AMPLE_TRIALS_PER_CLASS = 40;
  private static final double MANY_REJECTED = 0.1;

  /**
   * @param rejectedShare the larger of the shares of channels and of trials that were set aside
   */
  static Verdict of(
      Confusion confusion, String decoder, double rejectedShare, List<Caution> cautions) {
    boolean above = confusion.pValue() < SIGNIFICANCE;
    String score =
        String.format(
            Locale.ROOT,
            "%d of %d held-out trials were right (%.0f%%; chance is %.0f%%, %s).",
            confusion.right(),
            confusion.total(),
            100 * confusion.accuracy(),
            100 * confusion.chance(),
            confusion.pValue() < 0.001
                ? "p < 0.001"
                : String.format(Locale.ROOT, "p = %.3f", confusion.pValue()));
    List<String> advice = new ArrayList<>(cautions.stream().map(Caution::advice).toList());
    String doubts = cautions.stream().map(Caution::brief).collect(Collectors.joining(" and "));
    if (above && confusion.kappa() >= USABLE_KAPPA) {
      return new Verdict(
          true,
          "Above chance" + (doubts.isEmpty() ? "" : ", but " + doubts) + ": " + score,
          advice);
    }
    String sentence =
        above
            ? "Above chance, but weak: " + score + " Expect slow and unsure commands."
            : "Not shown to be better than chance: " + score + " Do not rely on its commands.";
    advice.addAll(advice(confusion, decoder, rejectedShare));
    return new Verdict(
        above, sentence + (doubts.isEmpty() ? "" : " Also, " + doubts + "."), advice);
  }

  private static List<String> advice(Confusion confusion, String decoder, double rejectedShare) {
    int classes = confusion.counts().length;
    List<String> advice = new ArrayList<>();
    if (rejectedShare > MANY_REJECTED) {
      advice.add("Much was set aside: check the electrodes, and ask for a loose jaw and neck.");
    }
    if (confusion.total() < AMPLE_TRIALS_PER_CLASS * classes) {
      advice.add("Record more trials: " + AMPLE_TRIALS_PER_CLASS + " a class is a good start.");
    }
    advice.add(
        "Check that the cap covers C3, Cz and C4, and that the cue codes are the right ones.");
    advice.add(
        "Ask the person to imagine how the movement feels, not how it looks, or to attempt it.");
    advice.add(
        classes > 2
            ? "Try only the two classes that are confused least."
            : "Try another pair of movements, such as one hand against the feet.");
    if (!decoder.equals(Decoders.DEFAULT)) {
      advice.add("Try the default decoder, " + Decoders.DEFAULT + ".");
    }
    advice.add("Many people need several days of practice; try again on another day.");
    return advice;
  }
}
