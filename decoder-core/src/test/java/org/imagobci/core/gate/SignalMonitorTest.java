package org.imagobci.core.gate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Quality by channel. */
class SignalMonitorTest {
  @Test
  void eachFaultIsNamedOnItsOwnChannel() {
    Random random = new Random(1);
    SignalMonitor monitor = new SignalMonitor(5, 250);
    for (int i = 0; i < 500; i++) {
      double eeg = 10 * random.nextGaussian();
      monitor.accept(
          new double[] {eeg - 160_000, 0, 187_500, Double.NaN, eeg + (i > 400 ? 5000 : 0)}, 1);
    }
    assertEquals(
        List.of("ok", "flat", "railed", "missing", "noisy"),
        IntStream.range(0, 5).mapToObj(i -> monitor.quality(i).word()).toList());
  }
}
