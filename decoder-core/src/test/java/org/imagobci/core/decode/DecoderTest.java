package org.imagobci.core.decode;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Set;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.command.CommandMode;
import org.imagobci.core.covariance.WindowEstimator;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Quality;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The path from frames to decisions and commands. */
class DecoderTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 7, 100})
  void chunkSizeChangesNothing(int chunk) {
    Rig whole = new Rig(AdaptMode.RECENTER, CommandMode.AUTO);
    Rig cut = new Rig(AdaptMode.RECENTER, CommandMode.AUTO);
    double[] frames = whole.signal(0, 30);
    whole.play(frames, Integer.MAX_VALUE);
    cut.play(frames, chunk);
    assertEquals(30 * 16 - 15, whole.leftProbabilities.size());
    assertEquals(whole.leftProbabilities, cut.leftProbabilities);
  }

  @Test
  void skippedWindowsChangeNoLaterProbability() {
    Rig keeping = new Rig(AdaptMode.RECENTER, CommandMode.AUTO);
    Rig skipping = new Rig(AdaptMode.RECENTER, CommandMode.AUTO);
    double[] frames = keeping.signal(0, 20);
    keeping.play(frames, Integer.MAX_VALUE);
    for (int done = 0; done < 20 * Rig.RATE_HZ; ) {
      done += skipping.decoder.push(frames, done, Rig.HOP);
    }
    assertEquals(
        keeping.leftProbabilities.get(keeping.leftProbabilities.size() - 1),
        skipping.decoder.decide().probability(0));
  }

  @Test
  void joiningMidStreamKeepsTheStreamsGridOfHops() {
    Rig rig = new Rig(AdaptMode.NONE, CommandMode.AUTO);
    rig.decoder.join(Input.matching(Rig.model().montage()), 1003);
    double[] frames = rig.signal(0, 2);
    for (int done = 0; !rig.decoder.atWindow(); ) {
      done += rig.decoder.push(frames, done, 1);
    }
    assertEquals(1008 + Rig.RATE_HZ, rig.decoder.decide().sample());
  }

  @Test
  void sustainedImageryFiresOnceUntilItIsReleased() {
    Rig rig = new Rig(AdaptMode.NONE, CommandMode.SELF_PACED);
    rig.play(0, 10);
    assertEquals(List.of(0), rig.commands);
    rig.play(1, 5);
    rig.play(0, 5);
    assertEquals(List.of(0, 1, 0), rig.commands);
  }

  @Test
  void cuedModeFiresOncePerTrialAndNeverBetween() {
    Rig rig = new Rig(AdaptMode.NONE, CommandMode.CUED);
    rig.play(0, 10);
    assertEquals(List.of(), rig.commands);
    rig.decoder.startTrial(1, 0);
    rig.play(1, 5);
    rig.play(0, 5);
    rig.decoder.endTrial();
    rig.play(1, 5);
    assertEquals(List.of(1), rig.commands);
  }

  @ParameterizedTest
  @ValueSource(strings = {"nan", "infinity", "pop", "flat", "railed"})
  void aFaultFiresNothingAndDecodingComesBack(String fault) {
    Rig rig = new Rig(AdaptMode.RECENTER, CommandMode.SELF_PACED);
    rig.play(1, 10);
    double[] frames = rig.signal(0, 3);
    for (int i = 0; i < frames.length; i += Rig.CHANNELS) {
      frames[i] =
          switch (fault) {
            case "nan" -> Double.NaN;
            case "infinity" -> Double.POSITIVE_INFINITY;
            case "pop" -> frames[i] + 5000 * Math.exp(-(i % Rig.RATE_HZ) / 20.0);
            case "flat" -> 5000;
            default -> 187_500;
          };
    }
    rig.commands.clear();
    rig.qualities.clear();
    rig.play(frames, 5);
    assertEquals(List.of(), rig.commands);
    assertFalse(rig.qualities.subList(1, rig.qualities.size()).contains(Quality.OK));
    rig.qualities.clear();
    rig.play(0, 5);
    int settling =
        new WindowEstimator(Rig.model().layout(), Rig.CHANNELS, Rig.RATE_HZ).settlingHops();
    assertEquals(
        Set.of(Quality.OK), Set.copyOf(rig.qualities.subList(16 + settling, rig.qualities.size())));
    assertEquals(List.of(0), rig.commands);
    assertTrue(rig.leftProbabilities.stream().allMatch(Double::isFinite));
  }

  @Test
  void aBurstIsAnArtifactButALastingChangeIsAccepted() {
    Rig rig = new Rig(AdaptMode.RECENTER, CommandMode.SELF_PACED);
    rig.play(Rig.REST, 20);
    rig.gain = 8;
    rig.play(Rig.REST, 1);
    rig.qualities.clear();
    rig.play(Rig.REST, 10);
    assertEquals(Set.of(Quality.ARTIFACT), Set.copyOf(rig.qualities));
    rig.play(Rig.REST, 20);
    assertEquals(Quality.OK, rig.qualities.get(rig.qualities.size() - 1));
  }

  @Test
  void aGapMakesTheWindowMissing() {
    Rig rig = new Rig(AdaptMode.NONE, CommandMode.AUTO);
    rig.play(Rig.REST, 5);
    rig.qualities.clear();
    rig.decoder.gap(0.5);
    rig.play(Rig.REST, 1);
    assertEquals(Set.of(Quality.MISSING), Set.copyOf(rig.qualities));
  }

  @Test
  void steadyStateAllocatesNothing() {
    Rig rig = new Rig(AdaptMode.RECENTER, CommandMode.AUTO);
    double[] frames = rig.signal(Rig.REST, 60);
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    // Vector code allocates until it is compiled, so the best of many passes counts.
    for (int pass = 0; pass < 3000 && least > 0; pass++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int done = 0; done < 60 * Rig.RATE_HZ; ) {
        done += rig.decoder.push(frames, done, Rig.HOP);
        if (rig.decoder.atWindow()) {
          rig.decoder.decide();
          rig.decoder.command();
        }
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertEquals(0, least);
  }
}
