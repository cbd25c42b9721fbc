package org.imagobci.calibration.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.paper.Codebook.Anchor;
import org.imagobci.calibration.train.Trainer;
import org.imagobci.calibration.train.Trainer.Fit;
import org.imagobci.core.classify.paper.PrototypeRule;
import org.imagobci.core.classify.paper.Prototypes;

/**
 * Generalized learning Riemannian space quantization.
 *
 * @param prototypeCounts the candidates for the prototypes a class
 * @param epochCounts the candidates for the passes over the trials
 */
record GlrsqMethod(List<Integer> prototypeCounts, List<Integer> epochCounts)
    implements PaperMethod {
  /** Prototypes a class, passes over the trials, and whether those are shifted by drift. */
  record Schedule(int perClass, int epochs, boolean drifting) {
    Map<String, String> choices(String steps) {
      return new TreeMap<>(
          Map.of("prototypes", "" + perClass, "epochs", "" + epochs, "steps", steps));
    }

    String name() {
      return perClass
          + (perClass == 1 ? " prototype" : " prototypes")
          + " a class, "
          + epochs
          + (drifting ? " epochs, with drift" : " epochs");
    }
  }

  /** The paper's candidates. */
  static final GlrsqMethod FREE = new GlrsqMethod(List.of(1, 2), List.of(100, 50, 20));

  private static final Schedule QUICK = new Schedule(1, 20, false);

  /** Online, the rate is this many times the first one of training. */
  private static final double ONLINE_RATE = 2;

  private static final double ONLINE_SHARPNESS = 20;

  @Override
  public PaperMethod fixing(Trainer.Options options) {
    Integer prototypes = options.prototypes();
    Integer epochs = options.epochs();
    return new GlrsqMethod(
        prototypes == null ? prototypeCounts : List.of(prototypes),
        epochs == null ? epochCounts : List.of(epochs));
  }

  @Override
  public double accuracy(Samples samples, long seed) {
    return accuracy(samples, anchors(samples), QUICK, seed);
  }

  @Override
  public Fit fit(Samples samples, long seed) {
    List<Anchor> anchors = anchors(samples);
    List<Schedule> schedules = new ArrayList<>();
    for (int count : prototypeCounts) {
      epochCounts.forEach(epochs -> schedules.add(new Schedule(count, epochs, false)));
    }
    if (schedules.size() == 1) {
      Schedule only = schedules.get(0);
      return new Fit(trainExactly(samples, anchors, only, seed), only.choices("exact"), Map.of());
    }
    Schedule usual = new Schedule(prototypeCounts.get(0), epochCounts.get(0), true);
    schedules.add(0, usual);
    Contest<Schedule> contest =
        Contest.of(schedules, Schedule::name, each -> accuracy(samples, anchors, each, seed));
    // A lead within one standard error is luck more often than not.
    double lead = contest.best() - contest.accuracies().getOrDefault(usual.name(), 0.0);
    Schedule best = lead > 0.5 / Math.sqrt(samples.labels().size()) ? contest.winner() : usual;
    return new Fit(
        train(samples, anchors, best, seed),
        best.choices(best.drifting ? "in tangent spaces, with drift" : "in tangent spaces"),
        contest.accuracies());
  }

  static List<Anchor> anchors(Samples samples) {
    return Arrays.stream(samples.classMeans(Samples.CENTRE_TOLERANCE))
        .map(mean -> Anchor.at(mean, samples))
        .toList();
  }

  static Prototypes train(Samples samples, List<Anchor> anchors, Schedule schedule, long seed) {
    Codebook codebook =
        new Codebook(
            samples, anchors, schedule.perClass, schedule.drifting, samples.labels().all(), seed);
    for (int epoch = 1; epoch <= schedule.epochs; epoch++) {
      codebook.runEpoch(epoch, schedule.epochs);
      // The rate decays so fast that most of the way is behind a prototype by then.
      if (epoch == schedule.epochs / 10 || epoch == schedule.epochs / 3) {
        codebook.reanchor();
      }
    }
    return online(codebook.prototypes(), codebook.owners());
  }

  /** Every distance and step on the manifold itself. A trial is the mean of its windows. */
  static Prototypes trainExactly(
      Samples samples, List<Anchor> anchors, Schedule schedule, long seed) {
    Codebook start =
        new Codebook(
            samples, anchors, schedule.perClass, schedule.drifting, samples.labels().all(), seed);
    DMatrixRMaj[] prototypes = start.prototypes();
    List<DMatrixRMaj> trials = samples.trialMeans(0);
    double scale = samples.trialScale(0);
    trials.forEach(trial -> CommonOps_DDRM.scale(scale, trial));
    for (int epoch = 1; epoch <= schedule.epochs; epoch++) {
      Prototypes moving =
          new Prototypes(prototypes, start.owners(), start.rule(epoch, schedule.epochs));
      for (int trial : start.shuffled()) {
        moving.learn(new DMatrixRMaj[] {trials.get(trial)}, samples.labels().values()[trial]);
      }
      prototypes = moving.parameters().series("prototype");
    }
    return online(prototypes, start.owners());
  }

  private static Prototypes online(DMatrixRMaj[] prototypes, int[] owners) {
    double rate = ONLINE_RATE * Codebook.rate(prototypes[0].numRows);
    return new Prototypes(
        prototypes, owners, new PrototypeRule.Quantization(rate, ONLINE_SHARPNESS));
  }

  private static double accuracy(
      Samples samples, List<Anchor> anchors, Schedule schedule, long seed) {
    return samples
        .labels()
        .accuracy(
            split -> {
              Codebook codebook =
                  new Codebook(
                      samples,
                      anchors,
                      schedule.perClass,
                      schedule.drifting,
                      split.training(),
                      seed);
              for (int epoch = 1; epoch <= schedule.epochs; epoch++) {
                codebook.runEpoch(epoch, schedule.epochs);
              }
              return codebook::scores;
            });
  }
}
