package org.imagobci.core.covariance;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.filter.Band;
import org.imagobci.core.filter.BandPass;
import org.imagobci.core.kernel.Gram;

/**
 * The filter bank and the sliding covariances of a layout. Results do not depend on how the frames
 * are cut into chunks. An instance serves one thread and allocates nothing.
 */
public final class WindowEstimator {
  /** These two keep a window positive definite without shrinkage, and on a flat signal. */
  private static final double LEAST_SHRINKAGE = 1e-12;

  private static final double LEAST_VARIANCE = 1e-30;

  private final int channels;
  private final int hopSamples;
  private final int spanHops;
  private final double shrinkage;
  private final View[] views;
  private final int[] bandOfView;
  private final BandPass[] filters;

  /** For each band, the sums over hops of x xᵀ, as packed lower triangles. */
  private final SlidingSums[] sums;

  /** The open hop's frames, which are filtered together when it ends. */
  private final double[] raw;

  /** The frames of the open hop on which the filters start afresh. */
  private final boolean[] restarts;

  private final DMatrixRMaj filtered;
  private final Gram gram;
  private final double[] packed;
  private final DMatrixRMaj[] window;
  private final double[] ridges;
  private final boolean[] leftOut;
  private int pending;
  private long hops;
  private long hopsInWindow = -1;

  public WindowEstimator(Layout layout, int channels, double rateHz) {
    this.channels = channels;
    hopSamples = layout.hopSamples();
    spanHops = layout.spanHops();
    shrinkage = Math.max(layout.shrinkage(), LEAST_SHRINKAGE);
    views = layout.views().toArray(View[]::new);
    List<Band> bands = layout.bands();
    bandOfView = Arrays.stream(views).mapToInt(view -> bands.indexOf(view.band())).toArray();
    filters = bands.stream().map(b -> new BandPass(b, channels, rateHz)).toArray(BandPass[]::new);
    gram = new Gram(hopSamples, channels);
    packed = new double[gram.length()];
    sums = bands.stream().map(b -> sumsFor(b, layout, packed.length)).toArray(SlidingSums[]::new);
    raw = new double[hopSamples * channels];
    restarts = new boolean[hopSamples];
    filtered = new DMatrixRMaj(hopSamples, channels);
    window = new DMatrixRMaj[views.length];
    Arrays.setAll(window, v -> new DMatrixRMaj(channels, channels));
    ridges = new double[views.length];
    leftOut = new boolean[channels];
  }

  private static SlidingSums sumsFor(Band band, Layout layout, int blockSize) {
    int shortest = Integer.MAX_VALUE;
    int span = 0;
    int lag = 0;
    for (View view : layout.views()) {
      if (view.band().equals(band)) {
        shortest = Math.min(shortest, view.lengthHops());
        span = Math.max(span, view.lengthHops() + view.lagHops());
        lag = Math.max(lag, view.lagHops());
      }
    }
    return new SlidingSums(blockSize, shortest, span, lag);
  }

  /** Takes finite frames up to the next hop boundary, and returns how many it took. */
  public int push(double[] frames, int offsetFrames, int count) {
    int taken = Math.min(count, hopSamples - pending);
    System.arraycopy(frames, offsetFrames * channels, raw, pending * channels, taken * channels);
    pending += taken;
    if (pending == hopSamples) {
      for (int b = 0; b < filters.length; b++) {
        filterHop(filters[b]);
        gram.of(filtered, sums[b].next());
        sums[b].add();
      }
      Arrays.fill(restarts, false);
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
    return hops >= spanHops;
  }

  /**
   * The shrunk covariance of each view at the last boundary. The matrices are reused, and must not
   * be changed.
   */
  public DMatrixRMaj[] window() {
    for (int v = 0; v < views.length && hopsInWindow != hops; v++) {
      sums[bandOfView[v]].window(views[v].lengthHops(), views[v].lagHops(), packed);
      ridges[v] = unpack((double) views[v].lengthHops() * hopSamples, window[v].data);
    }
    hopsInWindow = hops;
    return window;
  }

  /** What shrinkage added to the diagonal of a view of the last {@link #window}. */
  public double ridge(int view) {
    return ridges[view];
  }

  /** Keeps a broken channel's power from reaching the others through shrinkage, or ends that. */
  public void leaveOut(int channel, boolean out) {
    leftOut[channel] = out;
    hopsInWindow = -1;
  }

  /** Starts the filters at steady state on the next frame. The count of hops goes on. */
  public void restartFilters() {
    restarts[pending] = true;
  }

  /** How many hops the slowest filter needs to forget a restart or a disturbance. */
  public int settlingHops() {
    int frames = 0;
    for (BandPass filter : filters) {
      frames = Math.max(frames, filter.settlingFrames());
    }
    return (frames + hopSamples - 1) / hopSamples;
  }

  private void filterHop(BandPass filter) {
    int from = 0;
    for (int frame = 0; frame < hopSamples; frame++) {
      if (restarts[frame]) {
        filter.apply(raw, from, frame - from, filtered.data, from);
        filter.restart();
        from = frame;
      }
    }
    filter.apply(raw, from, hopSamples - from, filtered.data, from);
  }

  /**
   * out = (1 − shrinkage) C + r I, with C the packed sum over the samples; returns r = shrinkage tr
   * C / n, over the channels that are not left out, if any.
   */
  private double unpack(double samples, double[] out) {
    int n = channels;
    double scale = (1 - shrinkage) / samples;
    double trace = 0;
    double keptTrace = 0;
    int kept = 0;
    for (int i = 0, at = 0; i < n; at += ++i) {
      for (int j = 0; j <= i; j++) {
        double value = scale * packed[at + j];
        out[i * n + j] = value;
        out[j * n + i] = value;
      }
      trace += packed[at + i];
      if (!leftOut[i]) {
        keptTrace += packed[at + i];
        kept++;
      }
    }
    double ridge =
        shrinkage * (kept > 0 ? keptTrace : trace) / samples / (kept > 0 ? kept : n)
            + LEAST_VARIANCE;
    for (int i = 0; i < n; i++) {
      out[i * n + i] += ridge;
    }
    return ridge;
  }
}
