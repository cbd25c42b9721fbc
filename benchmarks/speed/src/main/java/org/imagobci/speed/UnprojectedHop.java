package org.imagobci.speed;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.classify.Softmax;
import org.imagobci.core.classify.TangentFeatures;
import org.imagobci.core.decode.Model;
import org.imagobci.core.frontend.FrontEnd;
import org.imagobci.core.recenter.Baseline;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Quality;

/**
 * The product's front end and tangent features on all channels of four bands, read out by random
 * weights. A calibrated {@code tangent} model projects first, so it is put together here.
 */
final class UnprojectedHop implements Hop {
  private final FrontEnd frontEnd;
  private final TangentFeatures features;
  private final DMatrixRMaj weights;
  private final DMatrixRMaj vector;
  private final DMatrixRMaj scores;
  private final double[] loop;
  private final int hopSamples;

  UnprojectedHop(Model model, double[] loop) {
    this.loop = loop;
    hopSamples = model.layout().hopSamples();
    frontEnd =
        new FrontEnd(Input.matching(model.montage()), model.montage().rateHz(), model.layout());
    features =
        new TangentFeatures(
            model.safeguards().baselines().stream()
                .map(Baseline::mean)
                .toArray(DMatrixRMaj[]::new));
    int classes = model.classes().size();
    weights = RandomMatrices_DDRM.rectangle(classes, features.size(), -0.1, 0.1, new Random(1));
    vector = new DMatrixRMaj(features.size(), 1);
    scores = new DMatrixRMaj(classes, 1);
  }

  @Override
  public int decide() {
    frontEnd.push(loop, (int) (frontEnd.hops() % Workload.LOOP_HOPS) * hopSamples, hopSamples);
    if (!frontEnd.atWindow()) {
      return -1;
    }
    features.extract(frontEnd.window(), vector.data);
    CommonOps_DDRM.mult(weights, vector, scores);
    Softmax.apply(scores.data, scores.data);
    return Softmax.largest(scores.data);
  }

  @Override
  public boolean clean() {
    return frontEnd.quality() == Quality.OK;
  }

  @Override
  public void settle() {
    // Nothing adapts here.
  }

  @Override
  public Parameters parameters() {
    return Parameters.of(Workload.UNPROJECTED)
        .with("reference", features.references())
        .with("weights", weights)
        .with("centre", new DMatrixRMaj(1, features.size()));
  }
}
