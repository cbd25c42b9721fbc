package org.imagobci.io.replay;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import org.imagobci.io.live.Lab;
import org.imagobci.io.lsl.LslTest;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedSession;
import org.imagobci.io.simulate.SimulationSettings;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

@LslTest
class ReplayTest {
  @AutoClose private final Lab lab = new Lab();

  @Test
  void aConsumerThatStartsLaterGetsEverySampleAndMarkerOfTwoPasses() throws InterruptedException {
    Recording recording =
        SimulatedSession.record(SimulationSettings.DEFAULT, 1, List.of("left"), 2);
    try (Replay replay = new Replay(recording, "file" + lab.tag, 100)) {
      Thread player = new Thread(() -> playTwice(replay));
      player.start();
      lab.connect();
      lab.await(() -> lab.frames.size() == 2 * recording.length() && lab.markers.size() == 8);
      player.join();
    }
    double[] pass = new double[recording.length() * recording.channels().size()];
    recording.copyFrames(0, recording.length(), pass);
    assertArrayEquals(pass, Arrays.copyOf(lab.values(), pass.length));
    assertEquals(recording.channels(), lab.stream().channels());
    assertEquals(lab.times.get(recording.length() + 750), lab.markers.get(4).onsetSeconds(), 1e-6);
    assertEquals(List.of(), lab.gaps);
  }

  private static void playTwice(Replay replay) {
    try {
      replay.awaitConsumer(60);
      replay.play(sent -> {});
      replay.play(sent -> {});
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
