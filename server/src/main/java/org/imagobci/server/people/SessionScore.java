package org.imagobci.server.people;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.WilsonScoreInterval;
import org.jspecify.annotations.Nullable;

/** What a session came to so far. Its file holds the measurements; rates and verdicts follow. */
public final class SessionScore {
  private static final double CONFIDENCE = 0.95;

  /** The cross-validated score of a calibration in the session. */
  record CalibrationScore(int trials, double accuracy, boolean aboveChance) {}

  /**
   * What the session's file holds.
   *
   * @param started with the offset of the place where it was held
   * @param exercises one for each set of classes, the one practised last at the end
   * @param timeToCommandS the median time from the cue to a hit
   */
  record Measured(
      String started,
      String ended,
      @Nullable String station,
      @Nullable String amplifier,
      @Nullable String model,
      List<TrialCounts> exercises,
      @Nullable Double timeToCommandS,
      double practiceMinutes,
      @Nullable Double badSignalShare,
      List<PowerFall> rhythms,
      @Nullable CalibrationScore calibration) {
    Measured {
      OffsetDateTime.parse(started);
      exercises = List.copyOf(exercises);
      rhythms = List.copyOf(rhythms);
    }
  }

  private final Measured measured;

  SessionScore(Measured measured) {
    this.measured = measured;
  }

  static SessionScore read(Path file) {
    return new SessionScore(PeopleJson.read(file, Measured.class));
  }

  void write(Path file) {
    PeopleJson.write(file, measured);
  }

  /** The score as the routes and the {@code score} message give it. */
  public ObjectNode json() {
    ObjectNode json = PeopleJson.tree(measured);
    int trials = sum(TrialCounts::trials);
    json.put("trials", trials)
        .put("hits", sum(TrialCounts::hits))
        .put("wrong", sum(TrialCounts::wrong))
        .put("misses", sum(TrialCounts::misses))
        .put("rest_trials", sum(TrialCounts::restTrials))
        .put("rest_commands", sum(TrialCounts::restCommands))
        .put("chance", chance());
    putRate(json, "hit_rate", sum(TrialCounts::hits), trials);
    putRate(json, "rest_rate", sum(TrialCounts::restCommands), sum(TrialCounts::restTrials));
    ArrayNode exercises = json.putArray("exercises");
    for (TrialCounts counts : measured.exercises()) {
      exercises.add(
          PeopleJson.tree(counts).<ObjectNode>setAll(PeopleJson.tree(ControlVerdict.of(counts))));
    }
    TrialCounts main =
        measured.exercises().stream()
            .max(Comparator.comparingInt(TrialCounts::trials))
            .orElse(TrialCounts.none(List.of()));
    main.classes().forEach(json.putArray("classes")::add);
    return json.setAll(PeopleJson.tree(ControlVerdict.of(main)));
  }

  private int sum(ToIntFunction<TrialCounts> count) {
    return measured.exercises().stream().mapToInt(count).sum();
  }

  private @Nullable Double chance() {
    double hits =
        measured.exercises().stream()
            .filter(counts -> counts.trials() > 0)
            .mapToDouble(counts -> counts.chance() * counts.trials())
            .sum();
    double rate = hits / sum(TrialCounts::trials);
    return Double.isFinite(rate) ? rate : null;
  }

  private static void putRate(ObjectNode json, String name, int count, int of) {
    if (of == 0) {
      json.putNull(name).putNull(name + "_interval");
      return;
    }
    ConfidenceInterval interval = new WilsonScoreInterval().createInterval(of, count, CONFIDENCE);
    json.put(name, (double) count / of)
        .putArray(name + "_interval")
        .add(count == 0 ? 0 : interval.getLowerBound())
        .add(count == of ? 1 : interval.getUpperBound());
  }
}
