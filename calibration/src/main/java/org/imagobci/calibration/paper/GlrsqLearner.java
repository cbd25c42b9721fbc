package org.imagobci.calibration.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.imagobci.calibration.paper.Codebook.Anchor;
import org.imagobci.calibration.train.Trainer.Fit;
import org.imagobci.core.classify.paper.PrototypeRule;
import org.imagobci.core.classify.paper.Prototypes;

/** Generalized learning Riemannian space quantization, with its prototypes and epochs chosen. */
final class GlrsqLearner implements Learner {
  /** Prototypes a class, and passes over the trials. */
  record Schedule(int perClass, int epochs) {
    String name() {
      return perClass
          + (perClass == 1 ? " prototype" : " prototypes")
          + " a class, "
          + epochs
          + " epochs";
    }
  }

  /** The paper's candidates. */
  private static final List<Schedule> SCHEDULES =
      List.of(
          new Schedule(1, 100),
          new Schedule(1, 50),
          new Schedule(1, 20),
          new Schedule(2, 100),
          new Schedule(2, 50),
          new Schedule(2, 20));

  private static final Schedule QUICK = new Schedule(1, 20);

  /** Online, the rate is this many times the first one of training. */
  private static final double ONLINE_RATE = 2;

  private static final double ONLINE_SHARPNESS = 20;

  @Override
  public double accuracy(Samples samples, long seed) {
    return accuracy(samples, anchors(samples), QUICK, seed);
  }

  @Override
  public Fit fit(Samples samples, long seed) {
    List<Anchor> anchors = anchors(samples);
    Contest<Schedule> contest =
        Contest.of(SCHEDULES, Schedule::name, each -> accuracy(samples, anchors, each, seed));
    Schedule best = contest.winner();
    Map<String, String> choices = new TreeMap<>();
    choices.put("prototypes", String.valueOf(best.perClass));
    choices.put("epochs", String.valueOf(best.epochs));
    return new Fit(train(samples, anchors, best, seed), choices, contest.accuracies());
  }

  static List<Anchor> anchors(Samples samples) {
    return Arrays.stream(samples.classMeans(Samples.CENTRE_TOLERANCE))
        .map(mean -> Anchor.at(mean, samples))
        .toList();
  }

  static Prototypes train(Samples samples, List<Anchor> anchors, Schedule schedule, long seed) {
    Codebook codebook =
        new Codebook(samples, anchors, schedule.perClass, samples.labels().all(), seed);
    for (int epoch = 1; epoch <= schedule.epochs; epoch++) {
      codebook.runEpoch(epoch, schedule.epochs);
      // The rate decays so fast that most of the way is behind a prototype by then.
      if (epoch == schedule.epochs / 10 || epoch == schedule.epochs / 3) {
        codebook.reanchor();
      }
    }
    double rate = ONLINE_RATE * Codebook.rate(samples.size());
    return new Prototypes(
        codebook.prototypes(),
        codebook.owners(),
        new PrototypeRule.Quantization(rate, ONLINE_SHARPNESS));
  }

  private static double accuracy(
      Samples samples, List<Anchor> anchors, Schedule schedule, long seed) {
    return samples
        .labels()
        .accuracy(
            split -> {
              Codebook codebook =
                  new Codebook(samples, anchors, schedule.perClass, split.training(), seed);
              for (int epoch = 1; epoch <= schedule.epochs; epoch++) {
                codebook.runEpoch(epoch, schedule.epochs);
              }
              return codebook::scores;
            });
  }
}
