package org.imagobci.io.lsl;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.imagobci.io.amplifier.StreamFacts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InletTest {
  @ParameterizedTest
  @CsvSource({"amp, 250, 360", "amp, 1000, 90", "amp, 20000, 20", "imago-replay-a, 250, 4000"})
  void buffersMinutesOfAnAmplifierAndMoreOfAPlayer(String sourceId, double rateHz, int seconds) {
    assertEquals(
        seconds, Inlet.bufferSeconds(StreamFacts.signal("a", sourceId, rateHz, List.of())));
  }

  @Test
  void buffersTenThousandMarkers() {
    assertEquals(100, Inlet.bufferSeconds(StreamFacts.texts("cues", "Markers", "")));
  }
}
