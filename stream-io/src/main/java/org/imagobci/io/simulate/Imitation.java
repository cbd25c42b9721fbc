package org.imagobci.io.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.Profile;
import org.imagobci.io.amplifier.Profiles;
import org.imagobci.io.amplifier.StreamFacts;

/** Dresses EEG as an amplifier's LSL connector would send it. */
final class Imitation {
  private static final double NEUROSCAN_UV_PER_COUNT = 0.0298;
  private static final int NEUROSCAN_IDLE = 65535;
  private static final int BIOSEMI_STATUS = 0x100000;
  private static final double NAUTILUS_OFFSET_UV = -160_000;
  private static final double UNICORN_OFFSET_UV = 150_000;
  private static final int UNICORN_WIDTH = 17;
  private static final List<String> NAUTILUS_EXTRAS =
      List.of(
          "ACC X,ACC Y,ACC Z,Counter,Link Quality,Battery Level,Digital IOs,Validation Indicator"
              .split(","));

  private final Profile profile;
  private final SimulationSettings settings;
  private final int electrodes;
  private long counter;

  Imitation(Profile profile, SimulationSettings settings) {
    if (profile == Profile.UNICORN && !settings.labels().equals(Profiles.UNICORN_LABELS)) {
      throw new ImagoException("A Unicorn's electrodes are " + Profiles.UNICORN_LABELS + ".");
    }
    this.profile = profile;
    this.settings = settings;
    electrodes = settings.labels().size();
  }

  /** The source id names the amplifier, so that it is recognised under any name. */
  StreamFacts stream(String name) {
    List<String> labels = new ArrayList<>(settings.labels());
    switch (profile) {
      case G_NAUTILUS -> labels.addAll(NAUTILUS_EXTRAS);
      case BIOSEMI -> labels.add(0, "Trig1");
      case UNICORN, NEUROSCAN_ACQUIRE, NEUROSCAN_ACCESS, OPENBCI -> labels.clear();
      default -> {}
    }
    String unit = profile == Profile.G_NAUTILUS ? "uV" : "microvolts";
    boolean counts = profile == Profile.NEUROSCAN_ACQUIRE;
    return new StreamFacts(
        name,
        profile == Profile.UNICORN ? "Data" : "EEG",
        "simulated-" + profile.id() + "-" + name,
        settings.rateHz(),
        width(),
        counts ? "int32" : "float32",
        labels.stream().map(label -> Map.of("label", label, "type", "EEG", "unit", unit)).toList(),
        counts ? Map.of(Profiles.NEUROSCAN_SCALE, "" + NEUROSCAN_UV_PER_COUNT) : Map.of());
  }

  int width() {
    return switch (profile) {
      case UNICORN -> UNICORN_WIDTH;
      case G_NAUTILUS -> electrodes + NAUTILUS_EXTRAS.size();
      default -> electrodes + (hasTriggerChannel() ? 1 : 0);
    };
  }

  boolean hasTriggerChannel() {
    return profile == Profile.G_NAUTILUS
        || profile == Profile.NEUROSCAN_ACQUIRE
        || profile == Profile.BIOSEMI;
  }

  int chunkFrames() {
    return switch (profile) {
      case UNICORN -> 1;
      case G_USBAMP, G_HIAMP -> 16;
      default -> (int) Math.ceil(settings.rateHz() / 64);
    };
  }

  /** What the marker stream sends for one event. */
  List<String> markerTexts(String code) {
    String number = Integer.toString(CueScript.number(code));
    return switch (profile) {
      case G_USBAMP, G_HIAMP -> List.of(number, number, "0");
      case OPENBCI -> List.of(number + ".000000000000000");
      default -> List.of(code);
    };
  }

  /** Writes one frame from microvolts and a trigger level, which is 0 when idle. */
  void encode(double[] microvolts, int level, double[] frames, int offset) {
    int first = offset + (profile == Profile.BIOSEMI ? 1 : 0);
    for (int i = 0; i < electrodes; i++) {
      frames[first + i] =
          switch (profile) {
            case NEUROSCAN_ACQUIRE -> Math.rint(microvolts[i] / NEUROSCAN_UV_PER_COUNT);
            case G_NAUTILUS -> microvolts[i] + NAUTILUS_OFFSET_UV;
            case UNICORN -> microvolts[i] + UNICORN_OFFSET_UV;
            default -> microvolts[i];
          };
    }
    double[] extras =
        switch (profile) {
          case G_NAUTILUS -> new double[] {0, 0, 1, counter++, 100, 90, level, 1};
          case UNICORN -> new double[] {0, 1, 0, 0, 0, 0, 80, counter++, 1};
          case NEUROSCAN_ACQUIRE -> new double[] {level == 0 ? NEUROSCAN_IDLE : level};
          case BIOSEMI -> new double[] {BIOSEMI_STATUS + level};
          default -> new double[0];
        };
    int place = profile == Profile.BIOSEMI ? offset : offset + electrodes;
    System.arraycopy(extras, 0, frames, place, extras.length);
  }
}
