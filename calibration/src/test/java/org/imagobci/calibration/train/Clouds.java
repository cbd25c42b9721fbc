package org.imagobci.calibration.train;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.imagobci.core.covariance.View;
import org.imagobci.core.filter.Band;
import org.imagobci.core.geometry.Spd;

/** Seeded trials in which class k has less power in source k. */
public final class Clouds {
  public static final int CHANNELS = 6;
  private static final int SAMPLES = 60;

  private Clouds() {}

  /** A well-conditioned mixing of sources into channels. */
  public static DMatrixRMaj mixing(long seed) {
    return Spd.exp(RandomMatrices_DDRM.symmetric(CHANNELS, -0.5, 0.5, new Random(seed)));
  }

  /** The classes take turns; a trial has two windows of one view. */
  public static List<Example> run(int run, int classes, int trials, DMatrixRMaj mixing) {
    Random random = new Random(100 + run);
    List<Example> examples = new ArrayList<>();
    for (int i = 0; i < trials; i++) {
      int label = i % classes;
      examples.add(
          new Example(
              label, run, List.of(window(label, mixing, random), window(label, mixing, random))));
    }
    return examples;
  }

  public static TrainingSet set(int classes, List<Example> trials) {
    return new TrainingSet(classes, List.of(new View(new Band(8, 30), 16, 0)), trials, List.of());
  }

  private static DMatrixRMaj[] window(int label, DMatrixRMaj mixing, Random random) {
    DMatrixRMaj sources = RandomMatrices_DDRM.rectangleGaussian(CHANNELS, SAMPLES, 0, 1, random);
    CommonOps_DDRM.scaleRow(0.7, sources, label);
    return new DMatrixRMaj[] {
      Spd.congruence(mixing, CommonOps_DDRM.multTransB(sources, sources, null))
    };
  }
}
