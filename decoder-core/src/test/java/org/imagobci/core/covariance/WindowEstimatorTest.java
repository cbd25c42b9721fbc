package org.imagobci.core.covariance;

import static org.imagobci.core.kernel.Reference.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.filter.Band;
import org.imagobci.core.filter.BandPass;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.kernel.LogDet;
import org.junit.jupiter.api.Test;

class WindowEstimatorTest {
  private static final Band WIDE = new Band(8, 30);
  private static final int HOP = 8;
  private static final int CHANNELS = 5;
  private static final double RATE_HZ = 128;
  private static final Layout ONE_SECOND = new Layout(HOP, List.of(new View(WIDE, 16, 0)), 0);

  @Property(tries = 30, seed = "1")
  void eachViewIsTheCovarianceOfItsOwnSamples(
      @ForAll @IntRange(min = 1, max = 9) int length,
      @ForAll @IntRange(min = 1, max = 9) int otherLength,
      @ForAll @IntRange(max = 5) int lag) {
    List<View> views =
        List.of(
            new View(WIDE, length, 0),
            new View(new Band(8, 13), length, lag),
            new View(WIDE, otherLength, lag));
    Layout layout = new Layout(HOP, views, 0.05);
    double[] frames = noise(40 * HOP);
    WindowEstimator estimator = new WindowEstimator(layout, CHANNELS, RATE_HZ);
    for (int hops = 1; hops <= 40; hops++) {
      assertEquals(HOP, estimator.push(frames, (hops - 1) * HOP, 1000));
      assertEquals(hops >= layout.spanHops(), estimator.full());
      for (int v = 0; v < views.size() && estimator.full(); v++) {
        assertClose(
            Spd.shrink(direct(frames, views.get(v), hops), 0.05), estimator.window()[v], 1e-13);
      }
    }
  }

  @Property(tries = 20, seed = "2")
  void chunkingChangesNoBit(@ForAll @IntRange(min = 1, max = 50) int chunk) {
    double[] frames = noise(50 * HOP);
    assertArrayEquals(lastWindow(frames, HOP).data, lastWindow(frames, chunk).data);
  }

  @Test
  void aHugeArtifactLeavesNoTraceOnceItHasPassed() {
    double[] clean = noise(2000 * HOP);
    double[] struck = clean.clone();
    struck[100] = 1e12;
    assertClose(lastWindow(clean, HOP), lastWindow(struck, HOP), 1e-13);
  }

  @Test
  void aRestartInMidHopHidesAJumpInTheOffset() {
    double[] frames = new double[20 * HOP * CHANNELS];
    int jump = 10 * HOP + 3;
    Arrays.fill(frames, jump * CHANNELS, frames.length, 5000);
    WindowEstimator estimator = new WindowEstimator(ONE_SECOND, CHANNELS, RATE_HZ);
    for (int frame = 0; frame < 20 * HOP; frame++) {
      if (frame == jump) {
        estimator.restartFilters();
      }
      estimator.push(frames, frame, 1);
      assertEquals((frame + 1) % HOP == 0, estimator.atBoundary());
    }
    assertEquals(0, CommonOps_DDRM.trace(estimator.window()[0]), 1e-20);
  }

  @Test
  void flatOrIdenticalChannelsStillGiveAPositiveDefiniteWindow() {
    double[] frames = new double[20 * HOP * CHANNELS];
    assertTrue(Double.isFinite(new LogDet(CHANNELS).of(lastWindow(frames, HOP))));
    Arrays.setAll(frames, i -> Math.sin(i / CHANNELS));
    assertTrue(Double.isFinite(new LogDet(CHANNELS).of(lastWindow(frames, HOP))));
  }

  private static double[] noise(int frames) {
    return new Random(7).doubles((long) frames * CHANNELS, -20, 20).toArray();
  }

  private static DMatrixRMaj lastWindow(double[] frames, int chunk) {
    WindowEstimator estimator = new WindowEstimator(ONE_SECOND, CHANNELS, RATE_HZ);
    int total = frames.length / CHANNELS;
    for (int at = 0; at < total; ) {
      at += estimator.push(frames, at, Math.min(chunk, total - at));
    }
    return estimator.window()[0];
  }

  private static DMatrixRMaj direct(double[] frames, View view, int hops) {
    DMatrixRMaj all = new DMatrixRMaj(hops * HOP, CHANNELS);
    new BandPass(view.band(), CHANNELS, RATE_HZ).apply(frames, 0, all.numRows, all.data, 0);
    int end = (hops - view.lagHops()) * HOP;
    DMatrixRMaj x = CommonOps_DDRM.extract(all, end - view.lengthHops() * HOP, end, 0, CHANNELS);
    DMatrixRMaj covariance = CommonOps_DDRM.multTransA(x, x, null);
    CommonOps_DDRM.divide(covariance, x.numRows);
    return covariance;
  }
}
