package org.imagobci.io.simulate;

import java.util.ArrayList;
import java.util.List;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;

/**
 * Cued runs of the simulated person: 3 s of rest, then a cue (769 to 772, or rest), 4 s of imagery,
 * 800.
 */
public final class SimulatedSession {
  private SimulatedSession() {}

  public static Recording record(
      SimulationSettings settings, long seed, List<String> classes, int trialsPerClass) {
    return record(new SimulatedEeg(settings, seed), seed, classes, trialsPerClass);
  }

  /** Records a person who may have been recorded or shifted before; the seed orders the cues. */
  public static Recording record(
      SimulatedEeg person, long seed, List<String> classes, int trialsPerClass) {
    SimulationSettings settings = person.settings();
    CueScript script = new CueScript(person, classes, seed);
    int length = Math.toIntExact(script.samplesIn(classes.size() * trialsPerClass));
    double[] frame = new double[settings.labels().size()];
    float[][] samples = new float[frame.length][length];
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < length; i++) {
      String code = script.advance();
      if (code != null) {
        double duration = code.equals(CueScript.TRIAL_END) ? 0 : CueScript.IMAGERY_SECONDS;
        events.add(new Event(i / settings.rateHz(), duration, code));
      }
      person.next(frame, 1);
      for (int channel = 0; channel < frame.length; channel++) {
        samples[channel][i] = (float) frame[channel];
      }
    }
    return new Recording(
        "simulated", settings.rateHz(), settings.channels(), samples, events, List.of());
  }
}
