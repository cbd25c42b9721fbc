package org.imagobci.calibration.trial;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.signal.Quality;

/** Chooses the hops of one run whose windows calibration needs, and copies just those. */
final class Cutter {
  private final Run run;
  private final double rateHz;
  private final Layout layout;
  private final TrialRules rules;
  private final double hopSeconds;
  private final long lastHop;

  Cutter(Run run, double rateHz, Layout layout, TrialRules rules) {
    this.run = run;
    this.rateHz = rateHz;
    this.layout = layout;
    this.rules = rules;
    hopSeconds = layout.hopSamples() / rateHz;
    lastHop = (long) (run.recording().length() / run.recording().rateHz() / hopSeconds + 1e-6);
  }

  Windows cut(int runIndex, int perTrial, int mostBetween) {
    List<List<Long>> trialHops =
        run.trials().stream().map(trial -> Windows.spread(hopsOf(trial), perTrial)).toList();
    List<Long> restHops = Windows.spread(hopsAtRest(), mostBetween);
    Set<Long> wanted = new HashSet<>(restHops);
    trialHops.forEach(wanted::addAll);
    Map<Long, DMatrixRMaj[]> kept = new HashMap<>();
    Set<Long> spoilt = new HashSet<>();
    run.scan(
        rateHz,
        layout,
        frontEnd -> {
          if (wanted.contains(frontEnd.hops())) {
            kept.put(frontEnd.hops(), Windows.copy(frontEnd.window()));
            if (frontEnd.quality() != Quality.OK && frontEnd.quality() != Quality.WARMING) {
              spoilt.add(frontEnd.hops());
            }
          }
        });
    List<Windows.Cut> cuts = new ArrayList<>();
    for (int i = 0; i < trialHops.size(); i++) {
      List<Long> hops = trialHops.get(i);
      cuts.add(
          new Windows.Cut(
              runIndex,
              run.trials().get(i),
              windowsAt(hops.stream(), kept),
              Collections.disjoint(spoilt, hops)));
    }
    return new Windows(
        cuts, windowsAt(restHops.stream().filter(hop -> !spoilt.contains(hop)), kept));
  }

  private static List<DMatrixRMaj[]> windowsAt(Stream<Long> hops, Map<Long, DMatrixRMaj[]> kept) {
    return hops.map(kept::get).filter(Objects::nonNull).toList();
  }

  private List<Long> hopsOf(Trial trial) {
    long last = Math.min(lastHop, (long) (trial.lastSeconds(rules) / hopSeconds));
    List<Long> hops = new ArrayList<>();
    for (long hop = last;
        hop >= layout.spanHops()
            && trial.holds(rules, hop * hopSeconds, layout.spanHops() * hopSeconds);
        hop--) {
      hops.add(hop);
    }
    Collections.reverse(hops);
    return hops.isEmpty() ? List.of(last) : hops;
  }

  /** Windows that share no sample with each other, nor with imagery. */
  private List<Long> hopsAtRest() {
    List<Long> hops = new ArrayList<>();
    int quiet = 0;
    for (long hop = layout.spanHops(); hop <= lastHop; hop++) {
      quiet = run.timeline().atRest(hop * hopSeconds) ? quiet + 1 : 0;
      if (quiet == layout.spanHops()) {
        hops.add(hop);
        quiet = 0;
      }
    }
    return hops;
  }
}
