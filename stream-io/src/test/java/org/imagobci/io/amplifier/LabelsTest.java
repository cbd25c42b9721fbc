package org.imagobci.io.amplifier;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.List;
import java.util.stream.IntStream;
import org.imagobci.io.recording.Event;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelsTest {
  @ParameterizedTest
  @CsvSource({
    "Fc5., FC5", "Cz.., CZ", "EEG-C3, C3", "EEG C3-REF, C3", "' c3 ', C3", "EEG:C4, C4",
        "C3-A2, C3",
    "T3, T7", "A1, A1", "EEG A1-REF, A1", "Fp1-F3, FP1-F3", "Channel 03, CH3", "EEG 3, CH3",
        "10, CH10"
  })
  void spellingsOfAnElectrodeAreEqual(String label, String canonical) {
    assertEquals(canonical, Labels.canonical(label));
  }

  @ParameterizedTest
  @CsvSource({
    "C3, misc, true",
    "'', '', true",
    "A12, EEG, true",
    "EXG Channel 0, '', true",
    "E17, eeg, true",
    "Counter, EEG, false",
    "ACC X, EEG, false",
    "Link Quality, EEG, false",
    "EOG-left, '', false",
    "VEO, '', false",
    "Fp1, EOG, false",
    "Status, EEG, false",
    "STI 014, '', false",
    "EXG1, '', false",
    "EDF Annotations, '', false",
    "EEG.AF3, '', true",
    "RAW_TP9, '', true",
    "EEG.RawCq, '', false",
    "CQ_AF3, '', false",
    "POW.AF3.Theta, '', false",
    "Alpha_TP9, '', false",
    "TIME_STAMP_ms, '', false",
    "MarkerIndex, '', false",
    "Ch9, AUX, false"
  })
  void tellsEegFromTheRest(String label, String type, boolean eeg) {
    assertEquals(eeg, Labels.isEeg(label, type));
  }

  @Test
  void aTriggerIsAChangeToALevelThatIsNotIdle() {
    float[] levels = {255, 65535, 3, 3, 4, 0, Float.NaN, 0x100000, 0x100004, 0x110004};
    assertEquals(
        List.of(new Event(2, 0, "3"), new Event(4, 0, "4"), new Event(8, 0, "4")),
        TriggerDecoder.events(levels, 1));
  }

  @Test
  void onlyGtecMarkersAreTakenForHeldLevels() {
    MarkerCleaner gtec = new MarkerCleaner(Profile.G_USBAMP);
    assertEquals("5", gtec.next(1, "5"));
    IntStream.range(1, 9).forEach(block -> assertNull(gtec.next(1 + block / 16.0, "5")));
    assertNull(gtec.next(1.6, "0"));
    assertEquals("5", gtec.next(1.65, "5"));
    assertEquals("0", new MarkerCleaner(Profile.OPENBCI).next(1, "0.000000000000000"));
  }
}
