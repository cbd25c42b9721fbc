package org.imagobci.core.classify.paper;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.kernel.Products;

/**
 * The random layer of an extreme learning machine: h(s) = σ(aᵀs + b) − ½, with a and b uniform in
 * [−1, 1]. Only the seed is stored, since {@link Random} gives the same numbers on every JVM. An
 * instance may be shared between threads.
 */
public final class HiddenLayer {
  /** The paper's size. Stored models depend on it. */
  public static final int UNITS = 2000;

  private final int seed;
  private final DMatrixRMaj weights;
  private final double[] bias;

  public HiddenLayer(int inputs, int seed) {
    this.seed = seed;
    Random random = new Random(seed);
    bias = uniform(UNITS, random);
    weights = DMatrixRMaj.wrap(inputs, UNITS, uniform(inputs * UNITS, random));
  }

  /** Maps each row of inputs to a row of {@link #UNITS} outputs. Allocates nothing. */
  public void apply(DMatrixRMaj inputs, DMatrixRMaj outputs) {
    Products.multiply(inputs, weights, outputs);
    for (int start = 0; start < inputs.numRows * UNITS; start += UNITS) {
      for (int unit = 0; unit < UNITS; unit++) {
        outputs.data[start + unit] =
            1 / (1 + Math.exp(-outputs.data[start + unit] - bias[unit])) - 0.5;
      }
    }
  }

  int seed() {
    return seed;
  }

  private static double[] uniform(int count, Random random) {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = 2 * random.nextFloat() - 1;
    }
    return values;
  }
}
