package org.imagobci.server.people;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.source.StreamDescription;
import org.jspecify.annotations.Nullable;

/**
 * Gathers each trial's mu and beta power, and sets the movements' medians against that of rest. It
 * runs on the disk thread.
 */
final class RhythmMeter {
  private static final double REACTION_SECONDS = 0.5;
  private static final double LAST_SECONDS = 4;
  private static final double PAUSE_SECONDS = 1.5;
  private static final int FEWEST_TRIALS = 3;

  private final Map<String, List<double[]>> byCue = new TreeMap<>();
  private final List<double[]> pauses = new ArrayList<>();
  private @Nullable StreamDescription stream;
  private @Nullable MotorPower power;
  private long lastEnd;

  /** Power from another amplifier or cap cannot be compared, so that begins afresh. */
  void connected(StreamDescription next, SampleRing ring) {
    if (stream != null
        && !(stream.name().equals(next.name())
            && stream.rateHz() == next.rateHz()
            && stream.channels().equals(next.channels()))) {
      byCue.clear();
      pauses.clear();
    }
    stream = next;
    power = MotorPower.of(next, ring).orElse(null);
    lastEnd = 0;
  }

  /** Takes a trial by its positions in the ring. */
  void add(String cue, long start, long end, boolean clean) {
    if (clean && stream != null && power != null) {
      double rateHz = stream.rateHz();
      double[] during =
          power.between(
              start + Math.round(REACTION_SECONDS * rateHz),
              Math.min(end, start + Math.round(LAST_SECONDS * rateHz)));
      double[] before =
          power.between(Math.max(lastEnd, start - Math.round(PAUSE_SECONDS * rateHz)), start);
      if (during != null) {
        byCue.computeIfAbsent(cue, key -> new ArrayList<>()).add(during);
      }
      if (before != null) {
        pauses.add(before);
      }
    }
    lastEnd = end;
  }

  /** Rest trials are the better reference: a pause still holds the last movement's rebound. */
  List<PowerFall> falls() {
    List<double[]> restTrials = byCue.getOrDefault(Exercise.REST, List.of());
    boolean cued = restTrials.size() >= FEWEST_TRIALS;
    List<double[]> rest = cued ? restTrials : pauses;
    List<PowerFall> falls = new ArrayList<>();
    byCue.forEach(
        (cue, trials) -> {
          if (!cue.equals(Exercise.REST) && Math.min(trials.size(), rest.size()) >= FEWEST_TRIALS) {
            IntToDoubleFunction fall = value -> 1 - median(trials, value) / median(rest, value);
            falls.add(
                new PowerFall(
                    cue,
                    trials.size(),
                    cued ? "rest trials" : "pauses",
                    PowerFall.Hemispheres.of(
                        cue,
                        fall.applyAsDouble(MotorPower.LEFT_MU),
                        fall.applyAsDouble(MotorPower.RIGHT_MU)),
                    PowerFall.Hemispheres.of(
                        cue,
                        fall.applyAsDouble(MotorPower.LEFT_BETA),
                        fall.applyAsDouble(MotorPower.RIGHT_BETA))));
          }
        });
    return falls;
  }

  private static double median(List<double[]> measurements, int value) {
    return new Median().evaluate(measurements.stream().mapToDouble(each -> each[value]).toArray());
  }
}
