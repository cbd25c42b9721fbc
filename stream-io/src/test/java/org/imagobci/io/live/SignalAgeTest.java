package org.imagobci.io.live;

import static org.imagobci.io.source.SignalSource.STALE_SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Long runs on a made-up clock. Signal time t is in seconds from the first sample. */
class SignalAgeTest {
  private static final double RATE = 250;
  private static final int CHUNK = 10;
  private static final double STEP = CHUNK / RATE;
  private static final double LSL = 5000;

  /** The age reported for each chunk, which arrives with up to 30 ms of jitter. */
  private static double[] ages(
      double seconds, boolean played, DoubleUnaryOperator stamp, DoubleUnaryOperator arrival) {
    SignalAge age = new SignalAge(RATE, played);
    Random random = new Random(1);
    double[] ages = new double[(int) (seconds / STEP)];
    double now = 0;
    for (int i = 0; i < ages.length; i++) {
      now = Math.max(now, LSL + arrival.applyAsDouble(i * STEP) + 0.03 * random.nextDouble());
      ages[i] = age.next(stamp.applyAsDouble(i * STEP), now, CHUNK);
    }
    return ages;
  }

  /** How late a link is that stalls at some time and then runs at 1.25 times real time. */
  private static double behind(double t, double at, double stallSeconds) {
    return t < at ? 0 : Math.max(0, stallSeconds - 0.2 * (t - at));
  }

  private static void assertStale(boolean stale, double[] ages, double from, double to) {
    for (int i = (int) (from / STEP); i < Math.min(ages.length, to / STEP); i++) {
      assertEquals(stale, ages[i] > STALE_SECONDS, "at " + i * STEP + " s: " + ages[i]);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "5000, 1, 30",
    "5000, 1, 0.5",
    "5000, 1, 3",
    "0, 1, 30",
    "1.7e9, 1, 30",
    "5000, 1.0012, 30",
    "5000, 0.99, 30",
    "5000, 1.01, 30",
    "5000, 0.95, 30"
  })
  void followsTwoStallsAndTheirCatchingUpOnAnyClock(double origin, double clock, double at) {
    DoubleUnaryOperator late = t -> behind(t, at, 10) + behind(t, 120, 10);
    double[] ages = ages(200, false, t -> origin + clock * t, t -> t + late.applyAsDouble(t));
    for (int i = (int) (Math.min(at, 8) / STEP); i < ages.length; i++) {
      assertEquals(late.applyAsDouble(i * STEP), ages[i], 0.2, "at " + i * STEP + " s");
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {LSL, 1.7e9})
  void aLinkThatStaysBehindStaysStale(double origin) {
    double[] ages = ages(3600, false, t -> origin + t, t -> t < 30 ? t : t + 2);
    assertStale(false, ages, 0, 29.9);
    assertStale(true, ages, 30.1, 3600);
  }

  @ParameterizedTest
  @CsvSource({"0, 2", "0, 1.25", "30, 2", "30, 1.1"})
  void aLinkThatIsTooSlowTurnsStale(double from, double slowness) {
    double[] ages = ages(600, false, t -> LSL + t, t -> t + Math.max(0, t - from) * (slowness - 1));
    assertStale(true, ages, from + 0.7 / (slowness - 1), 600);
  }

  @Test
  void aLinkThatIsAlreadyCatchingUpIsStaleFromItsFirstSample() {
    double[] ages = ages(100, false, t -> LSL + t, t -> t + behind(t, 0, 9));
    assertStale(true, ages, 0, 40);
    assertStale(false, ages, 46, 100);
  }

  @ParameterizedTest
  @CsvSource({"0.999, 0", "1.05, 0", "0.98, 0", "0.93, 0", "1, -3", "1, 3"})
  void aClockThatDriftsOrIsOffNeverTurnsStale(double clock, double offset) {
    assertStale(false, ages(3600, false, t -> LSL + offset + clock * t, t -> t), 4, 3600);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.5, 0.9, 4, 50})
  void aReplayIsFreshAtAnySpeed(double speed) {
    assertStale(false, ages(600, true, t -> LSL + t, t -> t / speed), 4, 600);
  }

  @Test
  void aSlowReplayIsStaleWhileItIsHeldUp() {
    double[] ages = ages(200, true, t -> LSL + t, t -> 2 * t + behind(t, 30, 10));
    assertStale(true, ages, 30.1, 70);
    assertStale(false, ages, 82, 200);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.7, -4, -100, 3, 86_400})
  void aClockThatIsSetNeitherMakesSignalStaleNorHidesAStall(double jump) {
    double[] ages =
        ages(200, false, t -> LSL + t + (t < 20 ? 0 : jump), t -> t + behind(t, 60, 10));
    assertStale(false, ages, 0, 59.9);
    assertStale(true, ages, 60.1, 105);
    assertStale(false, ages, 110, 200);
  }

  @Test
  void aCounterThatHasMissedSamplesIsFreshAgainOnceItIsSteady() {
    double[] ages = ages(100, false, t -> t, t -> t < 30 ? t : t + 2);
    assertTrue(ages[(int) (31 / STEP)] > STALE_SECONDS);
    assertStale(false, ages, 40, 100);
  }

  @Test
  void signalThatWasSentAheadOfItsTimeIsNotOldAfterAPause() {
    assertStale(false, ages(100, false, t -> LSL + t, t -> t / 10 + (t < 50 ? 0 : 5)), 0, 100);
  }

  @Test
  void stampsThatStandStillProveNothing() {
    assertStale(false, ages(100, false, t -> LSL, t -> t), 3, 100);
  }
}
