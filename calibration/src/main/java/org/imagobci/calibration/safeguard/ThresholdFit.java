package org.imagobci.calibration.safeguard;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.core.command.Accumulator;
import org.imagobci.core.command.CommandMode;
import org.imagobci.core.command.Commander;
import org.imagobci.core.command.ThresholdCurve;
import org.imagobci.core.decode.TrialRules;

/**
 * Measures, for each threshold, how often the command logic would have gone wrong in the rehearsed
 * runs.
 */
final class ThresholdFit {
  private static final double LEAST_REST_MINUTES = 0.25;

  private final List<List<Rehearsal.Hop>> runs;
  private final TrialRules rules;
  private final double hopSeconds;

  ThresholdFit(List<List<Rehearsal.Hop>> runs, TrialRules rules, double hopSeconds) {
    this.runs = runs;
    this.rules = rules;
    this.hopSeconds = hopSeconds;
  }

  /** Wrong commands a minute of trial. */
  ThresholdCurve cued() {
    return curve(CommandMode.CUED, hop -> hop.trial() != null);
  }

  /** Commands a minute of rest; without rest to measure on, wrong commands a minute of trial. */
  ThresholdCurve selfPaced() {
    boolean rested = minutes(Rehearsal.Hop::atRest) >= LEAST_REST_MINUTES;
    return curve(
        CommandMode.SELF_PACED, rested ? Rehearsal.Hop::atRest : hop -> hop.trial() != null);
  }

  private ThresholdCurve curve(CommandMode mode, Predicate<Rehearsal.Hop> counted) {
    double minutes = Math.max(minutes(counted), hopSeconds / 60);
    // One more than was seen: a short, lucky calibration must not promise a rate of zero.
    return new ThresholdCurve(
        IntStream.range(0, ThresholdCurve.STEPS)
            .parallel()
            .mapToDouble(
                step ->
                    (1
                            + runs.stream()
                                .mapToInt(
                                    hops ->
                                        falseCommands(
                                            hops, mode, ThresholdCurve.thresholdAt(step), counted))
                                .sum())
                        / minutes)
            .toArray());
  }

  private double minutes(Predicate<Rehearsal.Hop> counted) {
    return runs.stream().flatMap(List::stream).filter(counted).count() * hopSeconds / 60;
  }

  private int falseCommands(
      List<Rehearsal.Hop> hops,
      CommandMode mode,
      double threshold,
      Predicate<Rehearsal.Hop> counted) {
    Commander commander =
        new Commander(
            new Accumulator(rules.classes().size(), rules.restClass(), hopSeconds),
            mode,
            threshold,
            threshold);
    Trial open = null;
    int count = 0;
    for (Rehearsal.Hop hop : hops) {
      if (hop.trial() != open) {
        commander.endTrial();
        open = hop.trial();
        if (open != null) {
          commander.startTrial();
        }
      }
      double[] probabilities = hop.probabilities();
      if (probabilities == null) {
        commander.distrust();
        continue;
      }
      commander.add(probabilities, hop.activity(), hop.early());
      int fired = commander.fire(probabilities);
      if (fired >= 0 && counted.test(hop) && (open == null || fired != open.label())) {
        count++;
      }
    }
    return count;
  }
}
