package org.imagobci.io.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.imagobci.core.signal.Montage;
import org.imagobci.io.amplifier.Binding;
import org.imagobci.io.amplifier.Profile;
import org.imagobci.io.live.Lab;
import org.imagobci.io.lsl.LslTest;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@LslTest
class SimulatedAmplifierTest {
  @AutoClose private final Lab lab = new Lab();

  @ParameterizedTest
  @EnumSource(Profile.class)
  @SuppressWarnings("try") // The amplifier only needs to run.
  void eachImitationIsRecognisedAndGivesBackTheEegAndItsCues(Profile profile) {
    SimulationSettings settings = SimulationSettings.imitating(profile, 8);
    List<String> classes = List.of("left", "right");
    Recording truth = SimulatedSession.record(new SimulatedEeg(settings, 5), 0, classes, 1);
    lab.connect();
    lab.source.poll(lab);
    try (SimulatedAmplifier amplifier =
        SimulatedAmplifier.start(
            "s" + lab.tag, profile, new SimulatedEeg(settings, 5), 20, classes)) {
      lab.await(() -> lab.frames.size() > truth.length() && lab.markers.size() >= 4);
    }
    assertEquals(profile.id(), lab.stream().profile());
    Montage montage = Montage.of(settings.labels(), settings.rateHz());
    int[] source =
        Binding.of(montage, lab.stream().channels(), lab.stream().rateHz()).input().source();
    assertEquals(source.length, lab.stream().channels().stream().filter(Channel::eeg).count());
    for (int channel = 0; channel < source.length; channel++) {
      float[] row = truth.samples()[channel];
      double offset = lab.frames.get(0)[source[channel]] - row[0];
      for (int i = 0; i < row.length; i += 7) {
        assertEquals(row[i], lab.frames.get(i)[source[channel]] - offset, 0.05);
      }
    }
    for (int i = 0; i < 4; i++) {
      Event cue = truth.events().get(i);
      assertEquals(cue.code(), lab.markers.get(i).code());
      assertEquals(cue.onsetSeconds(), lab.markers.get(i).onsetSeconds() - lab.times.get(0), 1e-3);
    }
    assertEquals(List.of(), lab.gaps);
  }
}
