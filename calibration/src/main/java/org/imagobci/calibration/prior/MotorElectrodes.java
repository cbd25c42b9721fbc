package org.imagobci.calibration.prior;

import java.util.Collections;
import java.util.List;
import org.imagobci.io.amplifier.Labels;

/** The electrodes that a prior reads. Those further out would bring in the eyes and the neck. */
public final class MotorElectrodes {
  /** The most useful first; each left one stands just before its right one. */
  private static final List<String> RANKED =
      List.of(
          ("C3 C4 CZ CP3 CP4 FC3 FC4 C5 C6 C1 C2 P3 P4 CPZ FCZ CP1 CP2 CP5 CP6 FC1 FC2 FC5 FC6"
                  + " F3 F4 PZ FZ T7 T8 P5 P6 P1 P2 F5 F6 F1 F2")
              .split(" "));

  private static final String NEAR_LEFT_CORTEX = "(FC|C|CP)[135]";

  /** A second of a narrow band holds too few independent samples for more. */
  private static final int MOST = 15;

  private MotorElectrodes() {}

  /** The positions of all motor electrodes among these labels, the most useful first. */
  public static List<Integer> among(List<String> labels) {
    List<String> names = labels.stream().map(Labels::canonical).toList();
    return RANKED.stream()
        .filter(name -> Collections.frequency(names, name) == 1)
        .map(names::indexOf)
        .toList();
  }

  /** The positions that a readout uses, in order; none unless both hand areas are covered. */
  static List<Integer> choose(List<String> labels) {
    List<Integer> chosen = among(labels).stream().limit(MOST).sorted().toList();
    return coverBothHands(names(labels, chosen)) ? chosen : List.of();
  }

  static List<String> names(List<String> labels, List<Integer> positions) {
    return positions.stream().map(labels::get).map(Labels::canonical).toList();
  }

  static boolean coverBothHands(List<String> names) {
    return names.stream().anyMatch(name -> name.matches(NEAR_LEFT_CORTEX))
        && names.stream().anyMatch(name -> mirror(name).matches(NEAR_LEFT_CORTEX));
  }

  /** The electrode at the same place over the other hemisphere. */
  static String mirror(String name) {
    if (name.endsWith("Z")) {
      return name;
    }
    boolean left = (name.charAt(name.length() - 1) - '0') % 2 == 1;
    return RANKED.get(RANKED.indexOf(name) + (left ? 1 : -1));
  }
}
