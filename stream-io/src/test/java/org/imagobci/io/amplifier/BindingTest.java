package org.imagobci.io.amplifier;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.imagobci.core.ImagoException;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Montage;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Recording;
import org.imagobci.testing.PublicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BindingTest {
  private static List<Channel> channels(String stream) {
    return Stream.of(stream.split(" "))
        .map(l -> new Channel(l, "uV", Labels.isEeg(l, "")))
        .toList();
  }

  private static Binding bind(String model, String stream) {
    return Binding.of(Montage.of(List.of(model.split(" ")), 250), channels(stream), 250);
  }

  private static Binding tolerate(String model, String stream) {
    return Binding.tolerant(Montage.of(List.of(model.split(" ")), 250), channels(stream), 250);
  }

  @Test
  void aDecoderGoesWithoutAChannelThatTheStreamLacks() {
    Binding binding = tolerate("Fp1 C3 Cz C4", "Counter C4 Cz C3");
    assertArrayEquals(new int[] {Input.ABSENT, 3, 2, 1}, binding.input().source());
    assertTrue(binding.warnings().get(0).contains("Fp1"));
  }

  @ParameterizedTest
  @CsvSource({"Fp1 C3 Cz C4, C3 C4", "Ch1 Ch2 Ch3 Ch4, Ch1 Ch2 Ch3", "C3 Cz C4, C3 C3 Cz C4"})
  void aDecoderRefusesAnotherCap(String model, String stream) {
    assertThrows(ImagoException.class, () -> tolerate(model, stream));
  }

  @ParameterizedTest
  @CsvSource({
    "C3 C4, Counter c4 Oz c3, 3 1, false",
    "C3 C4, Status Ch1 Ch2, 1 2, true",
    "C3 C4, Ch1 Ch2 Ch3, 0 1, true",
    "Ch1 Ch2, C3 C4, 0 1, true",
    "Ch1 Ch2, 2 1, 1 0, false",
    "Fz EEG EEG C3, Fz EEG EEG C3, 0 1 2 3, true"
  })
  void bindsByLabelOrElseByPositionWithAWarning(
      String model, String stream, String source, boolean warned) {
    Binding binding = bind(model, stream);
    assertArrayEquals(
        Stream.of(source.split(" ")).mapToInt(Integer::parseInt).toArray(),
        binding.input().source());
    assertEquals(warned, !binding.warnings().isEmpty());
  }

  @ParameterizedTest
  @CsvSource({
    "C3 Cz C4, C3 Pz C4, needs: Cz.",
    "C3 C4, Ch1, 'needs: C3, C4.'",
    "C3 C4, Ch1 Ch2 Ch3 Ch4, montage",
    "C3 C4, C4 Ch2, needs: C3.",
    "C3 C4, C3 C3 C4, share the label C3",
    "C3, Counter, no EEG channel"
  })
  void refusesWhatItWouldHaveToGuess(String model, String stream, String cause) {
    String message = assertThrows(ImagoException.class, () -> bind(model, stream)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void doesNotMissAChannelThatTheModelDoesNotRead() {
    Montage montage = new Montage(List.of("C3", "Cz", "C4"), List.of(2), 250);
    Binding binding = Binding.of(montage, List.of(new Channel("C4", "uV", true)), 250);
    assertArrayEquals(new int[] {0}, binding.input().source());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "left-right/feedback1-1.edf",
        "openbci/run-1.xdf",
        "openbci/flat-channels.xdf",
        "unicorn/bare-stream.xdf",
        "unicorn/graz-cues.edf"
      })
  void detectsTheUnitOfRealEegWhereverTheStreamIsJoined(String file) {
    Recording recording = Recordings.read(PublicData.file(file));
    int block = Units.blockFrames(recording.rateHz());
    double[] frames = new double[block * recording.channels().size()];
    assertEquals(1, Units.detect(recording));
    for (int from = 0; from + block < recording.length(); from += 5 * block) {
      recording.copyFrames(from, block, frames);
      for (double factor : new double[] {1, 1e6}) {
        double[] scaled = Arrays.stream(frames).map(value -> value / factor).toArray();
        assertEquals(
            factor,
            Units.detect(scaled, recording.channels(), recording.rateHz()).orElse(factor),
            "at sample " + from);
      }
    }
  }
}
