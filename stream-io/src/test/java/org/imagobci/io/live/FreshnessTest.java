package org.imagobci.io.live;

import static org.imagobci.io.source.SignalSource.STALE_SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.LslTest;
import org.imagobci.io.lsl.Outlet;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

@LslTest
class FreshnessTest {
  private static final int CHUNK = 25;

  @AutoClose private final Lab lab = new Lab();
  private double start;
  private int sent;

  /** Sends the next samples with the stamps of when they were measured, and waits for them. */
  private void sendOn(Outlet outlet, int count) {
    int first = sent;
    sent += count;
    lab.deliver(outlet, Lab.noise(count, 2), 2, i -> start + (first + i) / Lab.RATE);
  }

  private double secondsBehind() {
    return Lsl.clock() - start - sent / Lab.RATE;
  }

  @Test
  void reportsTheAgeOfSamplesThatWereHeldUpAndKeepsMarkersAndThePresentInPlace() {
    Outlet eeg = lab.amplifier("amp");
    Outlet cues = lab.cues("cues" + lab.tag);
    lab.connect(eeg, cues);
    start = Lsl.clock() - 0.4;
    sendOn(eeg, 100);
    double usual = secondsBehind();
    lab.await(() -> secondsBehind() > usual + 3);

    double cue = Lsl.clock();
    cues.push("769", cue);
    for (int chunk = 0; chunk < 10; chunk++) {
      sendOn(eeg, CHUNK);
      assertTrue(
          lab.ageSeconds > 1.9 && lab.ageSeconds < secondsBehind() + 0.1, "" + lab.ageSeconds);
    }
    assertEquals(Lsl.clock(), lab.source.now(), usual + 1);
    assertEquals(0, lab.markers.size());

    lab.await(
        () -> {
          sendOn(eeg, Math.max(1, (int) (secondsBehind() * Lab.RATE)));
          return lab.ageSeconds < STALE_SECONDS && !lab.markers.isEmpty();
        });
    assertEquals(cue, lab.markers.get(0).onsetSeconds(), 1e-6);
  }
}
