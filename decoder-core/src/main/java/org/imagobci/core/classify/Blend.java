package org.imagobci.core.classify;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * The weighted sum of several classifiers' scores. With one member, the weight is the inverse of a
 * softmax temperature.
 */
public final class Blend implements Classifier {
  public static final String KIND = "blend";

  private final Classifier[] members;
  private final double[] weights;
  private final double[] part;

  public Blend(List<Classifier> members, double[] weights) {
    if (members.isEmpty()
        || members.size() != weights.length
        || members.stream().mapToInt(Classifier::classes).distinct().count() != 1) {
      throw new IllegalArgumentException(
          "a blend needs members of equal classes, and a weight each");
    }
    this.members = members.toArray(Classifier[]::new);
    this.weights = weights.clone();
    this.part = new double[members.get(0).classes()];
  }

  /** The classifier with its scores multiplied by a factor. */
  public static Blend scaled(Classifier classifier, double factor) {
    return new Blend(List.of(classifier), new double[] {factor});
  }

  public static Blend restore(Parameters stored, List<Classifier> members) {
    return new Blend(members, stored.array("weights").data);
  }

  @Override
  public int classes() {
    return part.length;
  }

  @Override
  public void score(DMatrixRMaj[] window, double[] scores) {
    Arrays.fill(scores, 0, part.length, 0);
    for (int m = 0; m < members.length; m++) {
      members[m].score(window, part);
      for (int k = 0; k < part.length; k++) {
        scores[k] += weights[m] * part[k];
      }
    }
  }

  /** That of the first member which has one. */
  @Override
  public double uncertainty() {
    for (Classifier member : members) {
      double doubt = member.uncertainty();
      if (!Double.isNaN(doubt)) {
        return doubt;
      }
    }
    return Double.NaN;
  }

  @Override
  public void transport(int view, DMatrixRMaj transform) {
    for (Classifier member : members) {
      member.transport(view, transform);
    }
  }

  @Override
  public boolean learns() {
    for (Classifier member : members) {
      if (member.learns()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void learn(DMatrixRMaj[] trial, int label) {
    for (Classifier member : members) {
      member.learn(trial, label);
    }
  }

  @Override
  public Parameters parameters() {
    Parameters stored =
        Parameters.of(KIND).with("weights", DMatrixRMaj.wrap(1, weights.length, weights));
    for (Classifier member : members) {
      stored = stored.withPart(member.parameters());
    }
    return stored;
  }

  @Override
  public Classifier copy() {
    return new Blend(Arrays.stream(members).map(Classifier::copy).toList(), weights);
  }
}
