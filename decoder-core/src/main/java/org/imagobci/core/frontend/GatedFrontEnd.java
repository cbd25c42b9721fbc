package org.imagobci.core.frontend;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.gate.Potato;
import org.imagobci.core.recenter.Baseline;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Montage;
import org.imagobci.core.signal.Quality;
import org.jspecify.annotations.Nullable;

/**
 * A front end whose windows are judged, and restored where an electrode is lost. It serves one
 * thread, and allocates nothing while the same electrodes work.
 */
public final class GatedFrontEnd {
  private final Montage montage;
  private final Layout layout;
  private final List<Baseline> baselines;
  private final double potatoLimit;
  private @Nullable Potato potato;
  private FrontEnd frontEnd;
  private @Nullable Quality verdict;

  /**
   * @param baselines the person's calibration, one for each band; none for a model that has never
   *     seen this person
   * @param potatoLimit the largest divergence of a clean window
   */
  public GatedFrontEnd(
      Input input, Montage montage, Layout layout, List<Baseline> baselines, double potatoLimit) {
    this.montage = montage;
    this.layout = layout;
    this.baselines = baselines;
    this.potatoLimit = potatoLimit;
    frontEnd = new FrontEnd(input, montage.rateHz(), layout);
  }

  /** Begins a new stream, whose samples count from zero. */
  public void restart(Input input) {
    frontEnd = new FrontEnd(input, montage.rateHz(), layout);
    potato = null;
  }

  /** Takes frames up to the end of the next hop, and returns how many it took. */
  public int push(double[] frames, int offset, int count) {
    verdict = null;
    return frontEnd.push(frames, offset, count);
  }

  /** Marks the current hop as one in which samples were lost. */
  public void interrupt() {
    frontEnd.interrupt();
  }

  /** Whether the last push ended a hop, and a whole window has been seen. */
  public boolean atWindow() {
    return frontEnd.atWindow();
  }

  /** The covariances that end here, with lost electrodes filled in. The matrices are reused. */
  public DMatrixRMaj[] window() {
    return frontEnd.window();
  }

  /** Whether the window can be trusted. It is never OK while commands are {@link #held}. */
  public Quality quality() {
    if (verdict == null) {
      verdict = frontEnd.quality() == Quality.OK ? potato().judge(window()[0]) : frontEnd.quality();
    }
    return verdict;
  }

  /** Learns from the window what the signal is usually like. Call it once for every window. */
  public void settle() {
    if (frontEnd.quality() == Quality.OK) {
      potato().learn(window()[0], quality());
    }
  }

  /** Null, or a sentence on why no window can be trusted for now; one instance while it holds. */
  public @Nullable String held() {
    return null;
  }

  /** The labels of the electrodes that are left out; one instance until they change. */
  public List<String> lostChannels() {
    return List.of();
  }

  /** Frames taken from the source. */
  public long samples() {
    return frontEnd.samples();
  }

  public long hops() {
    return frontEnd.hops();
  }

  /** The length of the signal taken. */
  public double seconds() {
    return frontEnd.seconds();
  }

  private Potato potato() {
    if (potato == null) {
      potato = new Potato(baselines.isEmpty() ? window()[0] : baselines.get(0).mean(), potatoLimit);
    }
    return potato;
  }
}
