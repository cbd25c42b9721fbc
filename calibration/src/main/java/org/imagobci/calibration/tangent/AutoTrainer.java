package org.imagobci.calibration.tangent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.imagobci.calibration.paper.PaperTrainers;
import org.imagobci.calibration.prior.PriorReadout;
import org.imagobci.calibration.train.CrossValidation;
import org.imagobci.calibration.train.Fold;
import org.imagobci.calibration.train.Folds;
import org.imagobci.calibration.train.Sampling;
import org.imagobci.calibration.train.Temperature;
import org.imagobci.calibration.train.Trainer;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.core.classify.Blend;
import org.imagobci.core.classify.Classifier;
import org.imagobci.core.covariance.View;
import org.jspecify.annotations.Nullable;

/**
 * The decoder {@code auto}: a blend of {@code tangent} on many directions, {@code tangent} on few,
 * {@code mdm} on the broad band and, if there is one, the prior as updated by the trials. Each has
 * a share in proportion to exp(−n L / 2), where L is its cross-validated loss on the n trials. A
 * few dozen trials cannot tell close rivals apart and leave them near equal shares; hundreds let a
 * clear winner take over.
 */
public final class AutoTrainer implements Trainer {
  private static final int FOLDS = 5;
  private static final int FEW_DIRECTIONS = 4;
  private static final int MDM_DIRECTIONS = 16;

  /** The likelihood is tempered, since a calibration speaks for a single day. */
  private static final double TRUST = 0.5;

  /** A member with less than this share of the best one's is not worth its time on every hop. */
  private static final double LEAST_SHARE = 0.1;

  private record Member(String name, Function<Directions, Classifier> fit) {}

  private final @Nullable PriorReadout prior;

  /** Learns from the person alone. */
  public AutoTrainer() {
    this(null);
  }

  /**
   * @param prior for the channels, classes and views of the sets that it will be given
   */
  public AutoTrainer(@Nullable PriorReadout prior) {
    this.prior = prior;
  }

  @Override
  public List<View> views(Sampling sampling) {
    return new TangentTrainer().views(sampling);
  }

  @Override
  public Fit fit(TrainingSet set, Options options) {
    List<Member> members = members(set, options);
    List<Whitening> whitenings = Directions.whiten(set);
    Directions directions = new Directions(set, whitenings);
    List<Fold> folds = Folds.of(set, FOLDS, options.seed());
    if (folds.isEmpty()) {
      return new Fit(members.get(0).fit.apply(directions));
    }
    List<CrossValidation> results =
        CrossValidation.ofEach(
            folds,
            part -> {
              Directions own = new Directions(part, whitenings);
              return members.stream().map(member -> member.fit.apply(own)).toList();
            });
    List<Temperature> fits = results.stream().map(each -> Temperature.fit(each.trials())).toList();
    double[] shares = shares(fits, set.trials().size());

    List<Classifier> kept = new ArrayList<>();
    double[] weights = new double[members.size()];
    Map<String, String> choices = new LinkedHashMap<>();
    Map<String, Double> candidates = new LinkedHashMap<>();
    for (int m = 0; m < members.size(); m++) {
      Member member = members.get(m);
      candidates.put(member.name, results.get(m).accuracy());
      if (shares[m] > 0) {
        choices.put(member.name, Math.round(100 * shares[m]) + "% of the blend");
        weights[kept.size()] = shares[m] / fits.get(m).spread();
        kept.add(member.fit.apply(directions));
      }
    }
    return new Fit(new Blend(kept, Arrays.copyOf(weights, kept.size())), choices, candidates);
  }

  private List<Member> members(TrainingSet set, Options options) {
    int many = TangentTrainer.dimension(set, options);
    boolean free = options.dimension() == null;
    List<Member> members = new ArrayList<>();
    members.add(tangent(many));
    if (free && many > FEW_DIRECTIONS) {
      members.add(tangent(FEW_DIRECTIONS));
    }
    members.add(mdm(free ? Math.min(MDM_DIRECTIONS, set.channels()) : many, options.seed()));
    if (prior != null) {
      PriorRidge ridge = new PriorRidge(prior, set);
      members.add(new Member("other people's prior", directions -> ridge.fit(directions.set())));
    }
    return members;
  }

  private static Member tangent(int dimension) {
    return new Member(
        "tangent, dimension " + dimension, directions -> GradedRidge.fit(directions, dimension));
  }

  private static Member mdm(int dimension, long seed) {
    Trainer mdm = Objects.requireNonNull(PaperTrainers.ALL.get("mdm"));
    return new Member(
        "mdm, dimension " + dimension,
        directions -> {
          Fit fit = mdm.fit(directions.reduce(1, dimension), new Options(null, seed));
          return directions.before(fit.classifier(), 1, dimension);
        });
  }

  private static double[] shares(List<Temperature> fits, int trials) {
    double best = fits.stream().mapToDouble(Temperature::loss).min().orElseThrow();
    double[] shares =
        fits.stream()
            .mapToDouble(fit -> Math.exp(-TRUST * trials * (fit.loss() - best)))
            .map(share -> share < LEAST_SHARE ? 0 : share)
            .toArray();
    double total = Arrays.stream(shares).sum();
    return Arrays.stream(shares).map(share -> share / total).toArray();
  }
}
