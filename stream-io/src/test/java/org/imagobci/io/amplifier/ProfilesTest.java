package org.imagobci.io.amplifier;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import org.imagobci.core.ImagoException;
import org.imagobci.io.recording.Channel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfilesTest {
  private static StreamFacts bare(String name, String format, int channels) {
    return new StreamFacts(name, "EEG", "", 250, channels, format, List.of(), Map.of());
  }

  @ParameterizedTest
  @CsvSource({
    "g.USBamp-2, float32, g.usbamp",
    "g.HIamp, float32, g.hiamp",
    "g.NEEDaccess, float32, g.nautilus",
    "UN-2019.08.06, float32, unicorn",
    "Neuroscan, int32, neuroscan-acquire",
    "Neuroscan, float32, neuroscan-access",
    "BioSemi, float32, biosemi",
    "obci_eeg1, float32, openbci",
    "Curry 8, float32, generic"
  })
  void recognisesAConnectorByItsName(String name, String format, String profile) {
    assertEquals(profile, Profiles.recognise(bare(name, format, 17)).id());
  }

  @Test
  void readsNeuroscansScaleWithADecimalComma() {
    ChannelPlan plan =
        Profiles.describe(
            StreamFacts.parse(
                "<?xml version='1.0'?><info><name>x</name><channel_count>3</channel_count>"
                    + "<channel_format>int32</channel_format>"
                    + "<desc><settings><Resolusion>0,25</Resolusion></settings></desc></info>"));
    assertArrayEquals(new double[] {0.25, 0.25, 1}, plan.scale());
    assertEquals(List.of(2), plan.triggers());
  }

  @Test
  void aMontageNamesChannelsAndLeavesOutTheRest() {
    ChannelPlan plan =
        Profiles.describe(bare("x", "float32", 5), null, List.of("C3", "-", "Trigger", "C4"), null);
    assertEquals(
        List.of("C3", "C4"),
        plan.channels().stream().filter(Channel::eeg).map(Channel::label).toList());
    assertEquals(List.of(2), plan.triggers());
  }

  @Test
  void refusesWhatCannotBeDescribed() {
    assertThrows(ImagoException.class, () -> Profile.named("curry"));
    assertThrows(ImagoException.class, () -> Profiles.describe(bare("x", "float32", 1_000_000)));
    assertThrows(ImagoException.class, () -> StreamFacts.parse("<info><name>cut"));
    assertThrows(
        ImagoException.class,
        () -> Profiles.describe(bare("x", "float32", 1), null, List.of("C3", "C4"), null));
  }
}
