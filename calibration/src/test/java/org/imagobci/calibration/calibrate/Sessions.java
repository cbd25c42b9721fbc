package org.imagobci.calibration.calibrate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedSession;
import org.imagobci.io.simulate.SimulationSettings;

/** Small simulated runs of left and right, and ways to spoil them. */
public final class Sessions {
  private Sessions() {}

  /** Eight channels: C3 Cz C4 FC3 FC4 CP3 CP4 Fz. */
  public static Recording run(double rateHz, long seed, int trialsPerClass) {
    return SimulatedSession.record(
        SimulationSettings.of(8, rateHz), seed, List.of("left", "right"), trialsPerClass);
  }

  public static Recording run() {
    return run(128, 1, 15);
  }

  public static Calibration calibrate(CalibrationOptions options, Recording... runs) {
    return Calibrator.calibrateRecordings(List.of(runs), options, Progress.NONE);
  }

  public static Recording withChannels(Recording run, List<Channel> channels, float[][] samples) {
    return new Recording(run.format(), run.rateHz(), channels, samples, run.events(), List.of());
  }

  static Recording withEvents(Recording run, List<Event> events) {
    return new Recording(
        run.format(), run.rateHz(), run.channels(), run.samples(), events, List.of());
  }

  static List<Event> cues(Recording run) {
    return run.events().stream().filter(event -> event.durationSeconds() > 0).toList();
  }

  static Recording shuffled(Recording run, long seed) {
    List<String> codes = new ArrayList<>(cues(run).stream().map(Event::code).toList());
    Collections.shuffle(codes, new Random(seed));
    Iterator<String> next = codes.iterator();
    return withEvents(
        run,
        cues(run).stream()
            .map(cue -> new Event(cue.onsetSeconds(), cue.durationSeconds(), next.next()))
            .toList());
  }
}
