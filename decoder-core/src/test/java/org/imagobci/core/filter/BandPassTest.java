package org.imagobci.core.filter;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.imagobci.core.ImagoException;
import org.imagobci.core.kernel.Reference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BandPassTest {
  private static final Band MU_AND_BETA = new Band(8, 30);

  @ParameterizedTest
  @CsvSource({"8, 30, 250", "8, 13, 1000", "1, 60, 125", "20, 30, 4800"})
  void filtersAsSciPyDoesFromSteadyState(int low, int high, int rate) {
    int channels = 9;
    double[] frames = new double[1000 * channels];
    Arrays.setAll(frames, i -> 100 + 10 * Math.sin(Math.pow(i / channels, 2) * 0.1 / rate));
    double[] out = new double[frames.length];
    new BandPass(new Band(low, high), channels, rate).apply(frames, 0, 1000, out, 0);
    double[] expected = Reference.stored("chirp-" + low + "-" + high + "-" + rate);
    for (int i = 0; i < expected.length; i++) {
      assertEquals(expected[i], out[(50 * i + 49) * channels + i % channels], 1e-9);
    }
  }

  @Test
  void aHugeOffsetLeavesNoTransient() {
    double[] frames = new double[100];
    Arrays.fill(frames, 150_000);
    double[] out = new double[100];
    new BandPass(MU_AND_BETA, 1, 250).apply(frames, 0, 100, out, 0);
    assertArrayEquals(new double[100], out);
  }

  @Test
  void aStepHasDiedDownOnceSettledAndNeverTurnsSubnormal() {
    BandPass filter = new BandPass(MU_AND_BETA, 1, 250);
    double[] step = new double[20_000];
    Arrays.fill(step, 1, 500, 1);
    double[] out = new double[step.length];
    filter.apply(step, 0, step.length, out, 0);
    assertTrue(Arrays.stream(out, filter.settlingFrames(), 500).allMatch(x -> Math.abs(x) < 0.01));
    assertTrue(Arrays.stream(out).allMatch(x -> x == 0 || Math.abs(x) >= Double.MIN_NORMAL));
  }

  @Test
  void aBandAboveHalfTheRateIsRefused() {
    String message =
        assertThrows(ImagoException.class, () -> new BandPass(MU_AND_BETA, 1, 50)).getMessage();
    assertTrue(message.contains("above 60"), message);
  }
}
