package org.imagobci.core.filter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResamplerTest {
  /** Ten seconds of a unit sine on an offset, resampled. */
  private static List<Double> resample(
      Resampler resampler, double fromHz, double toneHz, double offset) {
    List<Double> output = new ArrayList<>();
    double[] out = new double[1];
    for (int i = 0; i < 10 * fromHz; i++) {
      resampler.push(new double[] {offset + Math.sin(2 * Math.PI * toneHz * i / fromHz)});
      while (resampler.next(out)) {
        output.add(out[0] - offset);
      }
    }
    return output;
  }

  @ParameterizedTest
  @CsvSource({
    "1000, 250",
    "1200, 250",
    "1024, 512",
    "4800, 160",
    "125, 250",
    "250, 512",
    "500.5, 500"
  })
  void aRhythmOnAHugeOffsetComesOutOnlyDelayed(double fromHz, double toHz) {
    for (double toneHz : new double[] {4, 12, 40}) {
      Resampler resampler = new Resampler(1, fromHz, toHz);
      List<Double> output = resample(resampler, fromHz, toneHz, -160_000);
      assertEquals(10 * toHz, output.size());
      for (int k = (int) toHz; k < output.size(); k++) {
        double seconds = (k + 1) / toHz - 1 / fromHz - resampler.delaySeconds();
        assertEquals(Math.sin(2 * Math.PI * toneHz * seconds), output.get(k), 2e-3);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1000, 240", "1200, 270", "1200, 490", "1000, 210"})
  void stopsWhatWouldFoldOntoTheRhythms(double fromHz, double toneHz) {
    Resampler resampler = new Resampler(1, fromHz, 250);
    assertTrue(
        resample(resampler, fromHz, toneHz, 0).stream().skip(50).allMatch(v -> Math.abs(v) < 1e-3));
    assertTrue(resampler.delaySeconds() < 0.021);
  }

  @Test
  void equalRatesChangeNothing() {
    List<Double> output = resample(new Resampler(1, 250.1, 250.1), 250.1, 10, 0);
    assertEquals(Math.sin(2 * Math.PI * 10 * 2500 / 250.1), output.get(2500));
  }

  @Test
  void forgetsAValueThatIsNoNumber() {
    Resampler resampler = new Resampler(1, 1000, 250);
    resampler.push(new double[] {Double.NaN});
    assertTrue(resample(resampler, 1000, 10, 0).stream().skip(15).allMatch(Double::isFinite));
  }
}
