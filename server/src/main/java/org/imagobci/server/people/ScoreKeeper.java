package org.imagobci.server.people;

import java.time.Clock;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.Model;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.source.StreamDescription;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Adds finished trials to a session's score and saves it. It runs on the disk thread. */
final class ScoreKeeper {
  private static final Logger LOG = LoggerFactory.getLogger(ScoreKeeper.class);

  /** A longer pause between trials is a break, and no practice. */
  private static final double LONGEST_PAUSE_SECONDS = 15;

  /** A shorter session without trials was a wrong choice of person, and is not kept. */
  static final double SHORTEST_SECONDS = 60;

  /**
   * A finished trial. Positions are the ring's.
   *
   * @param command its first, if any
   */
  record Outcome(
      String cue,
      long start,
      long end,
      @Nullable String command,
      long commandPosition,
      boolean clean) {}

  private final @Nullable Visit visit;
  private final Clock clock;
  private final Consumer<SessionScore> onScore;
  private final String started;
  private final RhythmMeter rhythms = new RhythmMeter();
  private final Map<Set<String>, TrialCounts> exercises = new LinkedHashMap<>();
  private final DescriptiveStatistics hitSeconds = new DescriptiveStatistics();
  private @Nullable StreamDescription stream;
  private @Nullable String model;
  private List<String> classes = List.of();
  private SessionScore.@Nullable CalibrationScore calibration;
  private @Nullable Outcome previous;
  private double practiceSeconds;
  private boolean failing;

  ScoreKeeper(@Nullable Visit visit, Clock clock, Consumer<SessionScore> onScore) {
    this.visit = visit;
    this.clock = clock;
    this.onScore = onScore;
    started = now();
  }

  void connected(StreamDescription description, SampleRing ring) {
    stream = description;
    previous = null;
    rhythms.connected(description, ring);
  }

  void model(String name, List<String> modelClasses) {
    model = name;
    classes = modelClasses;
  }

  void calibrated(Model.Score score) {
    calibration =
        new SessionScore.CalibrationScore(score.trials(), score.accuracy(), score.aboveChance());
  }

  void add(Outcome trial) {
    Set<String> key = Set.copyOf(classes);
    TrialCounts counts =
        Objects.requireNonNullElse(exercises.remove(key), TrialCounts.none(classes));
    exercises.put(key, counts.with(trial.cue(), trial.command()));
    if (stream != null) {
      double rateHz = stream.rateHz();
      boolean goesOn =
          previous != null && (trial.start() - previous.end()) / rateHz <= LONGEST_PAUSE_SECONDS;
      long from = previous != null && goesOn ? previous.end() : trial.start();
      practiceSeconds += Math.max(0, trial.end() - from) / rateHz;
      if (trial.cue().equals(trial.command())) {
        hitSeconds.addValue(Math.max(0, trial.commandPosition() - trial.start()) / rateHz);
      }
    }
    previous = trial;
    rhythms.add(trial.cue(), trial.start(), trial.end(), trial.clean());
  }

  /** Saves the score, and only then tells of it. */
  void save(double decodedSeconds, double badSeconds) {
    if (exercises.isEmpty() && calibration == null && decodedSeconds < SHORTEST_SECONDS) {
      return;
    }
    SessionScore score =
        new SessionScore(
            new SessionScore.Measured(
                started,
                now(),
                visit == null ? null : visit.station(),
                stream == null ? null : stream.name(),
                model,
                List.copyOf(exercises.values()),
                hitSeconds.getN() == 0 ? null : hitSeconds.getPercentile(50),
                practiceSeconds / 60,
                decodedSeconds == 0 ? null : badSeconds / decodedSeconds,
                rhythms.falls(),
                calibration));
    if (visit != null) {
      write(visit, score);
    }
    onScore.accept(score);
  }

  private void write(Visit to, SessionScore score) {
    try {
      to.save(score);
      failing = false;
    } catch (ImagoException e) {
      if (!failing) {
        LOG.error(
            "{}: the score was not saved; each trial tries again. {}",
            to.station(),
            e.getMessage());
      }
      failing = true;
    }
  }

  private String now() {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
        OffsetDateTime.now(clock).truncatedTo(ChronoUnit.SECONDS));
  }
}
