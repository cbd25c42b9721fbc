package org.imagobci.io.diagnose;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.imagobci.core.signal.Montage;
import org.imagobci.io.amplifier.Profile;
import org.imagobci.io.live.Lab;
import org.imagobci.io.live.SourceSettings;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.LslTest;
import org.imagobci.io.lsl.Outlet;
import org.imagobci.io.simulate.SimulatedAmplifier;
import org.imagobci.io.simulate.SimulatedEeg;
import org.imagobci.io.simulate.SimulationSettings;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

@LslTest
class DoctorTest {
  @AutoClose private final Lab lab = new Lab();

  private static void assertFound(List<Finding> findings, Finding.Level level, String text) {
    assertTrue(
        findings.stream().anyMatch(f -> f.level() == level && f.text().contains(text)),
        level + " " + text + " in " + findings);
  }

  @Test
  void namesEachFaultyChannelAndWhatThatMeansForAModel() throws InterruptedException {
    Outlet outlet =
        lab.publish(lab.facts("amp", "float32", Lab.RATE, "C3", "Cz", "C4", "Pz", "Oz", "Fz"));
    double[] values = Lab.noise(1000, 6);
    for (int i = 0; i < 1000; i++) {
      values[6 * i + 1] = 0;
      values[6 * i + 2] = 187_500;
      values[6 * i + 3] = Double.NaN;
      values[6 * i + 4] += 120 * Math.sin(2 * Math.PI * 60 * i / Lab.RATE);
      values[6 * i + 5] += i < 900 ? 0 : 5000;
    }
    Thread sender =
        new Thread(
            () -> {
              outlet.awaitConsumer(60);
              double now = Lsl.clock();
              Lab.send(outlet, values, 6, 10, i -> now + (i < 500 ? i : i + 40) / Lab.RATE);
            });
    sender.start();
    List<Finding> findings =
        Doctor.examine(SourceSettings.of("amp" + lab.tag), Montage.of(List.of("C3", "Cz"), 125), 2);
    sender.join();
    assertFound(findings, Finding.Level.OK, "liblsl 1.");
    assertFound(findings, Finding.Level.OK, "Good: C3, Oz.");
    assertFound(findings, Finding.Level.WARNING, "Flat: Cz.");
    assertFound(findings, Finding.Level.WARNING, "range: C4.");
    assertFound(findings, Finding.Level.WARNING, "Not numbers: Pz.");
    assertFound(findings, Finding.Level.WARNING, "60 Hz above 50 uV: Oz.");
    assertFound(findings, Finding.Level.WARNING, "jumping: Fz.");
    assertFound(findings, Finding.Level.WARNING, "lost in gaps: 40");
    assertFound(findings, Finding.Level.WARNING, "resampled from 250 Hz to the model's 125 Hz");
    assertFound(findings, Finding.Level.PROBLEM, "carry no signal: Cz.");
  }

  @Test
  @SuppressWarnings("try") // The amplifier only needs to run.
  void measuresTheRateAndNamesTheChannelsThatAModelLacks() {
    SimulatedEeg person = new SimulatedEeg(SimulationSettings.of(8, 250), 1);
    try (SimulatedAmplifier amplifier =
        SimulatedAmplifier.start(lab.tag, Profile.GENERIC, person, 0.4, List.of())) {
      List<Finding> findings =
          Doctor.examine(SourceSettings.of(lab.tag), Montage.of(List.of("C3", "O2"), 250), 3);
      assertFound(findings, Finding.Level.PROBLEM, "of the declared rate");
      assertFound(findings, Finding.Level.PROBLEM, "the model needs: O2.");
      Montage larger = Montage.of(List.of("C3", "C4", "O2"), 250);
      findings = Doctor.examine(SourceSettings.of(lab.tag), larger, 2);
      assertFound(findings, Finding.Level.WARNING, "O2");
    }
  }

  @Test
  void namesWhatElseCanHideAStream() {
    List<String> online = List.of("en0 192.0.2.1");
    assertTrue(NetworkCheck.hindrances("Mac OS X", online).contains("Local Network"));
    assertTrue(NetworkCheck.hindrances("Linux", List.of()).contains("no IPv4 address"));
    assertTrue(NetworkCheck.hindrances("Linux", online).isEmpty());
  }

  @Test
  void advisesKnownPeersWhenOnlyOneLocalOutletAnswers() {
    assertFound(List.of(NetworkCheck.ownStreams(1, "my.cfg")), Finding.Level.WARNING, "KnownPeers");
    assertFound(List.of(NetworkCheck.ownStreams(0, "my.cfg")), Finding.Level.PROBLEM, "firewall");
  }
}
