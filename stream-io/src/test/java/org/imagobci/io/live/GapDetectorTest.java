package org.imagobci.io.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GapDetectorTest {
  private static final double RATE = 125;

  /** The gaps in a stream of stamps. */
  private static List<Long> gaps(double[] stamps) {
    StreamClock clock = new StreamClock(RATE);
    GapDetector detector = new GapDetector(RATE);
    List<Long> gaps = new ArrayList<>();
    for (double stamp : stamps) {
      clock.next(stamp, stamp);
      gaps.add(detector.next(clock.step(), false, clock.hurried()));
      assertFalse(detector.starved());
    }
    return gaps.stream().filter(gap -> gap != 0).toList();
  }

  /** Each chunk is stamped as it is sent, up to {@code jitter} late, and dated back by liblsl. */
  private static double[] sent(int longestChunk, double jitter, double speed, long seed) {
    Random random = new Random(seed);
    double[] stamps = new double[(int) (120 * RATE)];
    for (int from = 0; from < stamps.length; ) {
      int to = Math.min(stamps.length, from + 1 + random.nextInt(longestChunk));
      double now = to / RATE / speed + jitter * random.nextDouble();
      for (; from < to; from++) {
        stamps[from] = now - (to - 1 - from) / RATE;
      }
    }
    return stamps;
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0.003, 1",
    "30, 0.3, 1",
    "400, 0.02, 1",
    "30, 0.05, 1.5",
    "2000, 0.1, 50",
    "4, 0.01, 0.9"
  })
  void jitterAndSpeedAreNoGaps(int longestChunk, double jitter, double speed) {
    for (long seed = 0; seed < 20; seed++) {
      assertEquals(List.of(), gaps(sent(longestChunk, jitter, speed, seed)), "seed " + seed);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.4, 1, 7})
  void findsALossAmongJitteredStampsOnce(double lostSeconds) {
    for (int at = 5000; at < 5125; at += 11) {
      double[] stamps = sent(4, 0.02, 1, at);
      IntStream.range(at, stamps.length).forEach(i -> stamps[i] += lostSeconds);
      List<Long> gaps = gaps(stamps);
      assertEquals(1, gaps.size(), "at " + at);
      assertEquals(lostSeconds * RATE, gaps.get(0), 4);
    }
  }

  @Test
  void callsSilenceAStallWithinASecondUnlessChunksAreLonger() {
    StallWatch watch = new StallWatch(RATE);
    IntStream.range(0, 100).forEach(i -> watch.arrived(8, i / 16.0));
    assertTrue(watch.secondsLeft(99 / 16.0 + 0.8) < 0);
    watch.arrived(1, 20);
    watch.arrived(249, 20.001);
    assertTrue(watch.secondsLeft(22.1) > 0 && watch.secondsLeft(22.4) < 0);
  }

  @Test
  void aClockCorrectionMovesTimesButIsNoStep() {
    StreamClock clock = new StreamClock(RATE);
    clock.correct(-900);
    assertEquals(100, clock.next(1000, 100.01), 1e-9);
    clock.correct(-899.999);
    assertEquals(100.009, clock.next(1000.008, 100.02), 1e-9);
    assertEquals(0.008, clock.step(), 1e-9);
  }
}
