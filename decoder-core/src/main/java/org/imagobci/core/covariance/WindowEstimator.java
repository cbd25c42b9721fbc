package org.imagobci.core.covariance;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.filter.Band;
import org.imagobci.core.filter.BandPass;

/**
 * The filter bank and the sliding covariances of a layout. Results do not depend on how the frames
 * are cut into chunks. An instance serves one thread and allocates nothing.
 */
public final class WindowEstimator {
  private final Layout layout;
  private final int channels;
  private final BandPass[] filters;
  private final double[][] filtered;
  private final double[][][] blocks;
  private final int[] bandOf;
  private final DMatrixRMaj[] window;
  private int pending;
  private long hops;

  public WindowEstimator(Layout layout, int channels, double rateHz) {
    this.layout = layout;
    this.channels = channels;
    List<Band> bands = layout.bands();
    filters = bands.stream().map(b -> new BandPass(b, channels, rateHz)).toArray(BandPass[]::new);
    filtered = new double[filters.length][layout.hopSamples() * channels];
    blocks = new double[filters.length][layout.spanHops()][channels * channels];
    bandOf = layout.views().stream().mapToInt(view -> bands.indexOf(view.band())).toArray();
    window = new DMatrixRMaj[bandOf.length];
    Arrays.setAll(window, v -> new DMatrixRMaj(channels, channels));
  }

  /** Takes finite frames up to the next hop boundary, and returns how many it took. */
  public int push(double[] frames, int offsetFrames, int count) {
    int taken = Math.min(count, layout.hopSamples() - pending);
    for (int b = 0; b < filters.length; b++) {
      filters[b].apply(frames, offsetFrames, taken, filtered[b], pending);
    }
    pending += taken;
    if (pending == layout.hopSamples()) {
      for (int b = 0; b < filters.length; b++) {
        double[] block = blocks[b][(int) (hops % blocks[b].length)];
        Arrays.fill(block, 0);
        for (int t = 0; t < pending * channels; t += channels) {
          for (int i = 0; i < channels; i++) {
            for (int j = 0; j < channels; j++) {
              block[i * channels + j] += filtered[b][t + i] * filtered[b][t + j];
            }
          }
        }
      }
      pending = 0;
      hops++;
    }
    return taken;
  }

  /** Whether the last frame taken ended a hop. */
  public boolean atBoundary() {
    return pending == 0 && hops > 0;
  }

  /** Whether every view has all its hops. */
  public boolean full() {
    return hops >= blocks[0].length;
  }

  /** The covariance of each view at the last boundary. The matrices are reused. */
  public DMatrixRMaj[] window() {
    for (int v = 0; v < window.length; v++) {
      View view = layout.views().get(v);
      double[] sum = window[v].data;
      Arrays.fill(sum, 0);
      long end = hops - view.lagHops();
      for (long hop = Math.max(0, end - view.lengthHops()); hop < end; hop++) {
        double[] block = blocks[bandOf[v]][(int) (hop % blocks[0].length)];
        for (int i = 0; i < sum.length; i++) {
          sum[i] += block[i];
        }
      }
      double samples = view.lengthHops() * layout.hopSamples();
      double share = Math.max(layout.shrinkage(), 1e-12);
      double ridge = share * CommonOps_DDRM.trace(window[v]) / channels / samples + 1e-30;
      CommonOps_DDRM.scale((1 - share) / samples, window[v]);
      for (int i = 0; i < channels; i++) {
        window[v].add(i, i, ridge);
      }
    }
    return window;
  }

  /** Starts the filters at steady state on the next frame. The count of hops goes on. */
  public void restartFilters() {
    for (BandPass filter : filters) {
      filter.restart();
    }
  }

  /** How many hops the slowest filter needs to forget a restart or a disturbance. */
  public int settlingHops() {
    int frames = 0;
    for (BandPass filter : filters) {
      frames = Math.max(frames, filter.settlingFrames());
    }
    return (frames + layout.hopSamples() - 1) / layout.hopSamples();
  }
}
