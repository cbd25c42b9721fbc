package org.imagobci.io.diagnose;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.live.Lab;
import org.imagobci.io.live.SourceSettings;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.LslTest;
import org.imagobci.io.lsl.Outlet;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the doctor makes of real outlets whose channels are not what they claim. */
@LslTest
class ChannelCheckTest {
  @AutoClose private final Lab lab = new Lab();

  private List<Finding> examine(String labels, double size) throws InterruptedException {
    List<Map<String, String>> channels =
        Stream.of(labels.split(";")).map(label -> Map.of("label", label, "type", "EEG")).toList();
    int width = channels.size();
    Outlet outlet =
        lab.publish(
            new StreamFacts(
                "amp" + lab.tag, "EEG", "", Lab.RATE, width, "float32", channels, Map.of()));
    double[] values = Arrays.stream(Lab.noise(1000, width)).map(value -> value * size).toArray();
    Thread sender =
        new Thread(
            () -> {
              outlet.awaitConsumer(60);
              double now = Lsl.clock();
              Lab.send(outlet, values, width, 10, i -> now + i / Lab.RATE);
            });
    sender.start();
    List<Finding> findings = Doctor.examine(SourceSettings.of("amp" + lab.tag), null, 1);
    sender.join();
    return findings;
  }

  @ParameterizedTest
  @CsvSource({
    "Timestamp;Counter;Interpolate;AF3;T7;HardwareMarker;Sync, emotiv, 'Good: AF3, T7.'",
    "TP9;AF7;AF8;TP10;Right AUX, muse, 'Good: TP9, AF7, AF8, TP10.'"
  })
  void leavesOutHelperChannelsThatAreTypedAsEeg(String labels, String profile, String good)
      throws InterruptedException {
    String findings = examine(labels, 1).toString();
    assertTrue(findings.contains("profile " + profile) && findings.contains(good), findings);
  }

  @Test
  void namesNanovoltsAsAProblemAndDoesNotBlameTheGel() throws InterruptedException {
    List<Finding> findings = examine("C3;C4", 1000);
    assertTrue(
        findings.stream()
            .anyMatch(
                each ->
                    each.level() == Finding.Level.PROBLEM && each.text().contains("--scale 0.001")),
        findings.toString());
    assertFalse(findings.toString().contains("gel"), findings.toString());
  }
}
