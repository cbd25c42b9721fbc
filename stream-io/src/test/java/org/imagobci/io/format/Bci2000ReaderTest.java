package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Bci2000ReaderTest extends ReaderTestBase {
  /**
   * StimulusCode lies across a byte's edge; it is 17 at sample 1, and TargetCode is 2 at sample 2.
   */
  static byte[] file(String format) {
    String header =
        """
        BCI2000V= 1.1 HeaderLen= 600 SourceCh= 2 StatevectorLen= 2 DataFormat= %s\r
        [ State Vector Definition ]\r
        TargetCode 3 0 0 1\r
        StimulusCode 6 0 0 5\r
        [ Parameter Definition ]\r
        Source:Signal%%20Properties float SamplingRate= 0.25kHz 256Hz 0 %% // rate\r
        Source list ChannelNames= 2 C3 EOG%%20left %% %% %%\r
        Source floatlist SourceChGain= { a b } 0.5 1mV 1 0 9\r
        Source floatlist SourceChOffset= 2 10 0\r
        """
            .formatted(format);
    Bytes file = new Bytes().fields(600, header);
    int[] states = {1, 17 << 5, 17 << 5 | 2 << 1};
    for (int i = 0; i < states.length; i++) {
      if (format.equals("float32")) {
        file.floats(2 * i, -i);
      } else {
        file.ints(format.equals("int16") ? 2 : 4, 2 * i, -i);
      }
      file.ints(2, states[i]);
    }
    return file.toArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"int16", "int32", "float32"})
  void readsEachTypeWithItsGainsAndStates(String format) throws IOException {
    Recording read = read(file(format));
    assertEquals(250, read.rateHz());
    assertEquals(List.of("C3", "EOG left"), labels(read));
    assertArrayEquals(new float[] {-5, -4, -3}, read.samples()[0]);
    assertArrayEquals(new float[] {0, -1000, -2000}, read.samples()[1], 0);
    assertEquals(List.of("17@1", "TargetCode 2@2"), events(read));
  }

  @Test
  void refusesAnUnknownType() {
    assertRefused("expected int16", () -> read(file("int24")));
  }
}
