package org.imagobci.io.simulate;

import java.util.List;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.Profile;
import org.imagobci.io.amplifier.Profiles;
import org.imagobci.io.recording.Channel;

/**
 * The cap and rate of simulated EEG.
 *
 * @param labels electrodes of the 10-10 system
 */
public record SimulationSettings(List<String> labels, double rateHz) {
  /** Ordered so that any leading part of 8 or more covers the motor strip. */
  private static final List<String> CAP =
      List.of(
          ("C3 Cz C4 FC3 FC4 CP3 CP4 Fz C5 C6 C1 C2 FCz CPz Pz Fp1 Fp2 FC1 FC2 CP1 CP2 Oz"
                  + " F3 F4 P3 P4 FC5 FC6 CP5 CP6 T7 T8 F7 F8 P7 P8 O1 O2 F1 F2 P1 P2 F5 F6 P5 P6"
                  + " AF3 AF4 PO3 PO4 FT7 FT8 TP7 TP8 AF7 AF8 PO7 PO8 AFz POz Fpz Iz T9 T10")
              .split(" "));

  /** 16 channels at 250 Hz. */
  public static final SimulationSettings DEFAULT = of(16, 250);

  public SimulationSettings {
    labels = List.copyOf(labels);
    if (labels.isEmpty() || !(rateHz >= 110 && rateHz <= 20_000)) {
      throw new ImagoException(
          "A simulation needs a channel and a rate of 110 to 20000 Hz; found " + rateHz + " Hz.");
    }
  }

  /** A standard cap of 3 to 64 electrodes. */
  public static SimulationSettings of(int channels, double rateHz) {
    if (channels < 3 || channels > CAP.size()) {
      throw new ImagoException(
          "The simulated cap has 3 to " + CAP.size() + " channels; found " + channels + ".");
    }
    return new SimulationSettings(CAP.subList(0, channels), rateHz);
  }

  /** The cap and rate usual for an amplifier; {@code channels} counts where it has a choice. */
  public static SimulationSettings imitating(Profile profile, int channels) {
    return switch (profile) {
      case UNICORN -> new SimulationSettings(Profiles.UNICORN_LABELS, 250);
      case NEUROSCAN_ACCESS -> of(64, 1000);
      case NEUROSCAN_ACQUIRE -> of(channels, 1000);
      case G_USBAMP, G_HIAMP, BIOSEMI -> of(channels, 512);
      case OPENBCI -> of(channels, channels > 8 ? 125 : 250);
      case EMOTIV -> of(channels, 128);
      case MUSE -> of(channels, 256);
      case G_NAUTILUS, GENERIC -> of(channels, 250);
    };
  }

  public List<Channel> channels() {
    return labels.stream().map(label -> new Channel(label, Channel.MICROVOLTS, true)).toList();
  }
}
