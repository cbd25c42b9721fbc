package org.imagobci.core.frontend;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.gate.ChannelQuality;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Quality;
import org.jspecify.annotations.Nullable;

/** Watches the electrodes of one stream, and has its front end leave out those that are lost. */
final class ElectrodeWatch {
  /** While all is well, one window in so many is checked for noise. */
  private static final int CHECK_HOPS = 4;

  private static final double LARGEST_BLINK_MICROVOLTS = 1000;

  private final FrontEnd frontEnd;
  private final List<ScalpRegion> regions;
  private final NoiseCheck noise;
  private final ElectrodeState[] electrodes;
  private final ChannelQuality[] causes;
  private final int mostLost;
  private long checkedHop = -CHECK_HOPS;
  private boolean troubled;
  private Quality suspicion = Quality.OK;

  ElectrodeWatch(
      FrontEnd frontEnd,
      Input input,
      List<ScalpRegion> regions,
      int mostLost,
      @Nullable DMatrixRMaj calibration) {
    this.frontEnd = frontEnd;
    this.regions = regions;
    this.mostLost = mostLost;
    noise = new NoiseCheck(regions, calibration, frontEnd.measureBrightness());
    electrodes =
        Arrays.stream(input.source())
            .mapToObj(source -> new ElectrodeState(frontEnd.recoveryHops(), source == Input.ABSENT))
            .toArray(ElectrodeState[]::new);
    causes = new ChannelQuality[electrodes.length];
    Arrays.fill(causes, ChannelQuality.OK);
    publish();
  }

  /**
   * Looks at the hop that has just ended; true if an electrode's state changed.
   *
   * @param disturbed whether windows have long been spoilt
   */
  boolean takeHop(boolean disturbed) {
    int faulty = 0;
    for (int channel = 0; channel < electrodes.length; channel++) {
      faulty += frontEnd.rawQuality(channel) == ChannelQuality.OK ? 0 : 1;
    }
    for (int channel = 0; channel < electrodes.length; channel++) {
      electrodes[channel].takeHop(
          frontEnd.rawQuality(channel), faulty > mostLost || blinked(channel));
    }
    if (frontEnd.quality() == Quality.OK
        && (troubled || frontEnd.hops() >= checkedHop + CHECK_HOPS)) {
      checkWindow(disturbed);
    }
    return publish();
  }

  /** OK, unless an electrode that is still in use carries no EEG in this window. */
  Quality suspicion() {
    return suspicion;
  }

  /** Notes that the last window checked was clean. */
  void learn() {
    for (int channel = 0; channel < electrodes.length; channel++) {
      if (!electrodes[channel].lost() && !electrodes[channel].doubted()) {
        noise.learn(channel);
      }
    }
  }

  /** This allocates. */
  List<Integer> lost() {
    return IntStream.range(0, causes.length).filter(i -> electrodes[i].lost()).boxed().toList();
  }

  ChannelQuality cause(int channel) {
    return causes[channel];
  }

  private boolean blinked(int channel) {
    return regions.get(channel) == ScalpRegion.OUTER
        && frontEnd.rawQuality(channel) == ChannelQuality.NOISY
        && frontEnd.rangeMicrovolts(channel) < LARGEST_BLINK_MICROVOLTS;
  }

  private void checkWindow(boolean disturbed) {
    checkedHop = frontEnd.hops();
    noise.check(frontEnd.window()[0], frontEnd.ridge(), electrodes, disturbed);
    suspicion = Quality.OK;
    for (int channel = 0; channel < electrodes.length; channel++) {
      ElectrodeState electrode = electrodes[channel];
      if (electrode.settled()) {
        ChannelQuality found = noise.quality(channel);
        electrode.takeWindow(found);
        if (found != ChannelQuality.OK && !electrode.lost()) {
          suspicion = found.ofWindow();
        }
      }
    }
  }

  private boolean publish() {
    boolean changed = false;
    troubled = false;
    for (int channel = 0; channel < electrodes.length; channel++) {
      ElectrodeState electrode = electrodes[channel];
      troubled |= electrode.lost() || electrode.doubted();
      if (causes[channel] != electrode.cause()) {
        causes[channel] = electrode.cause();
        frontEnd.leaveOut(channel, electrode.lost());
        changed = true;
      }
    }
    return changed;
  }
}
