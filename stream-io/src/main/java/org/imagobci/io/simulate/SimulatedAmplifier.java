package org.imagobci.io.simulate;

import java.util.List;
import org.imagobci.io.amplifier.Profile;
import org.imagobci.io.replay.Broadcast;
import org.jspecify.annotations.Nullable;

/** The thread that sends a simulated person's EEG over LSL, as an amplifier of some make would. */
public final class SimulatedAmplifier implements AutoCloseable {
  private static final int TRIGGER_SAMPLES = 8;

  /** At speed, the seconds that a consumer takes to connect would be many trials. */
  private static final double HEAD_START_SECONDS = 10;

  private final SimulatedEeg person;
  private final Imitation imitation;
  private final @Nullable CueScript script;
  private final Broadcast broadcast;
  private final double speed;
  private final Thread thread = new Thread(this::run, "imago-simulator");

  private SimulatedAmplifier(
      String name, Profile profile, SimulatedEeg person, double speed, List<String> cues) {
    this.person = person;
    this.speed = speed;
    imitation = new Imitation(profile, person.settings());
    script = cues.isEmpty() ? null : new CueScript(person, cues, 0);
    boolean withMarkers = script != null && !imitation.hasTriggerChannel();
    broadcast = new Broadcast(imitation.stream(name), withMarkers, speed);
    thread.setDaemon(true);
  }

  /**
   * Publishes the stream and starts sending.
   *
   * @param cues the classes that it cues the person through, announced on NAME-markers or in the
   *     amplifier's trigger channel; if empty, the person follows {@link SimulatedEeg#imagine}
   */
  public static SimulatedAmplifier start(
      String name, Profile profile, SimulatedEeg person, double speed, List<String> cues) {
    SimulatedAmplifier amplifier = new SimulatedAmplifier(name, profile, person, speed, cues);
    amplifier.thread.start();
    return amplifier;
  }

  /** Stops sending and withdraws the streams. */
  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try (broadcast) {
      if (speed > 1) {
        broadcast.awaitConsumer(HEAD_START_SECONDS);
      }
      send();
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  private void send() throws InterruptedException {
    int chunk = imitation.chunkFrames();
    double[] microvolts = new double[person.settings().labels().size()];
    double[] frames = new double[chunk * imitation.width()];
    int level = 0;
    int levelLeft = 0;
    while (true) {
      for (int i = 0; i < chunk; i++) {
        String code = script == null ? null : script.advance();
        if (code != null) {
          double seconds = broadcast.seconds() + i / person.settings().rateHz();
          imitation.markerTexts(code).forEach(text -> broadcast.mark(seconds, text));
          level = CueScript.number(code);
          levelLeft = TRIGGER_SAMPLES;
        }
        person.next(microvolts, 1);
        imitation.encode(microvolts, levelLeft > 0 ? level : 0, frames, i * imitation.width());
        levelLeft = Math.max(0, levelLeft - 1);
      }
      broadcast.send(frames, chunk);
    }
  }
}
