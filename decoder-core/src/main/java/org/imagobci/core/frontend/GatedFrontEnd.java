package org.imagobci.core.frontend;

import java.util.Comparator;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.gate.ChannelQuality;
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
  /** Windows that are spoilt for five seconds are no passing artifact. */
  private static final int LASTING_HOPS = 5 * 16;

  private static final int LEARNING_HOPS = 4;

  private final Montage montage;
  private final Layout layout;
  private final @Nullable DMatrixRMaj calibration;
  private final List<ScalpRegion> regions;
  private final Potato potato;
  private final WindowRepair repair;
  private final LossRule rule;
  private FrontEnd frontEnd;
  private ElectrodeWatch electrodes;
  private List<Integer> lost = List.of();
  private List<String> lostLabels = List.of();
  private @Nullable String lossHold;
  private Quality lossQuality = Quality.OK;
  private @Nullable String lastingHold;
  private int spoiltHops;
  private boolean switched;
  private boolean lossesChanged;
  private boolean renewed;
  private boolean potatoJudged;
  private DMatrixRMaj @Nullable [] window;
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
    calibration =
        baselines.isEmpty()
            ? null
            : typicalWindow(baselines.get(0).mean(), layout, montage.rateHz());
    regions = montage.usedLabels().stream().map(ScalpRegion::of).toList();
    potato = new Potato(montage.size(), potatoLimit);
    repair = new WindowRepair(montage.size(), layout, baselines);
    rule = new LossRule(regions, baselines);
    restart(input);
  }

  /** Begins a new stream, whose samples count from zero and whose electrodes are judged afresh. */
  public void restart(Input input) {
    frontEnd = new FrontEnd(input, montage.rateHz(), layout);
    electrodes = new ElectrodeWatch(frontEnd, input, regions, montage.mostLost(), calibration);
    potato.restart();
    repair.restart();
    spoiltHops = 0;
    lastingHold = null;
    takeLosses();
  }

  /** Takes frames up to the end of the next hop, and returns how many it took. */
  public int push(double[] frames, int offset, int count) {
    long hops = frontEnd.hops();
    int taken = frontEnd.push(frames, offset, count);
    if (frontEnd.hops() > hops) {
      window = null;
      verdict = null;
      potatoJudged = false;
      switched = false;
      renewed = false;
      if (electrodes.takeHop(lastingHold != null)) {
        takeLosses();
      }
    }
    return taken;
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
    if (window == null) {
      window = repair.apply(frontEnd.window());
    }
    return window;
  }

  /**
   * Whether the window can be trusted. It is not while commands are {@link #held}, nor when an
   * electrode has just been given up or taken back, so no evidence is carried across.
   */
  public Quality quality() {
    if (verdict == null) {
      verdict = judge();
      spoiltHops = verdict == Quality.OK ? 0 : Math.min(spoiltHops + 1, LASTING_HOPS);
      if (spoiltHops < LASTING_HOPS) {
        lastingHold = null;
      } else if (lastingHold == null) {
        lastingHold = HoldReasons.lasting(verdict);
      }
    }
    return verdict;
  }

  /** Learns from the window what the signal is usually like. Call it once for every window. */
  public void settle() {
    frontEnd.catchUp();
    Quality quality = quality();
    if (potatoJudged) {
      potato.learn(window()[0], quality);
    }
    if (quality == Quality.OK && frontEnd.hops() % LEARNING_HOPS == 0) {
      electrodes.learn();
      repair.learn(window());
    }
  }

  /** Null, or a sentence on why no window can be trusted for now; one instance while it holds. */
  public @Nullable String held() {
    return lossHold != null ? lossHold : lastingHold;
  }

  /** The labels of the electrodes that are left out; one instance until they change. */
  public List<String> lostChannels() {
    return lostLabels;
  }

  /**
   * Whether, from this window on, a mean taken from earlier ones no longer holds. That happens only
   * without a calibration, when an electrode that was never seen is lost or comes to life.
   */
  public boolean renewed() {
    quality();
    return renewed;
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

  /**
   * The Riemannian mean of windows with d degrees of freedom on n channels is smaller than a
   * typical one, by about 1 + n / d.
   */
  private static DMatrixRMaj typicalWindow(DMatrixRMaj mean, Layout layout, double rateHz) {
    View view = layout.views().get(0);
    double seconds = view.lengthHops() * layout.hopSamples() / rateHz;
    double freedom = 2 * (view.band().highHz() - view.band().lowHz()) * seconds;
    DMatrixRMaj typical = mean.copy();
    CommonOps_DDRM.scale(1 + mean.numRows / freedom, typical);
    return typical;
  }

  private Quality judge() {
    if (lossHold != null) {
      return lossQuality;
    }
    if (frontEnd.quality() != Quality.OK) {
      return frontEnd.quality();
    }
    if (electrodes.suspicion() != Quality.OK) {
      return electrodes.suspicion();
    }
    renewed = lossesChanged && repair.renew();
    lossesChanged = false;
    if (renewed) {
      potato.restart();
    }
    potatoJudged = !switched && !renewed;
    return potatoJudged ? potato.judge(window()[0]) : Quality.ARTIFACT;
  }

  private void takeLosses() {
    List<Integer> now = electrodes.lost();
    if (!now.equals(lost)) {
      switched = lossHold == null;
      lossesChanged = true;
      spoiltHops = 0;
      lost = now;
      lostLabels = lost.stream().map(montage.usedLabels()::get).toList();
      String reason = reasonToHold();
      lossHold = reason != null && reason.equals(lossHold) ? lossHold : reason;
      repair.leaveOut(lossHold == null ? lost : List.of());
    }
    lossQuality =
        lost.stream()
            .map(channel -> electrodes.cause(channel).ofWindow())
            .max(Comparator.naturalOrder())
            .orElse(Quality.OK);
  }

  private @Nullable String reasonToHold() {
    if (lost.size() <= montage.mostLost()) {
      return rule.vital(lost) ? HoldReasons.vital(lostLabels) : null;
    }
    // Noise wanders among the electrodes, and a list of them would change with every window.
    long noisy =
        lost.stream().filter(each -> electrodes.cause(each) == ChannelQuality.NOISY).count();
    return noisy > Math.max(1, lost.size() / 2)
        ? HoldReasons.NOT_EEG
        : HoldReasons.tooMany(lostLabels);
  }
}
