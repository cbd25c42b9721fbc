package org.imagobci.calibration.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.imagobci.calibration.train.Sampling;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.filter.Band;

/** The bands and windows that a decoder looks at. */
enum Views {
  /** One band over one window. */
  ONE,
  /** Bands of 4 Hz from 4 to 40 Hz, over 2 s. */
  FILTER_BANK,
  /** RSODSF's 15 bands within 8 to 32 Hz, in each of six windows within the last 3.5 s. */
  BANDS_AND_WINDOWS;

  /** Bands end below this share of the rate, clear of the Nyquist frequency. */
  private static final double HIGHEST_SHARE = 0.45;

  private static final double BANK_WIDTH_HZ = 4;
  private static final double BANK_SECONDS = 2;
  private static final double FUSED_SECONDS = 3.5;

  /** The paper's six windows, as length and lag in sevenths of the longest. */
  private static final int[][] SEVENTHS = {{7, 0}, {6, 1}, {6, 0}, {5, 2}, {5, 1}, {5, 0}};

  /** The user's band and window replace the whole range and the longest window. */
  List<View> of(Sampling sampling) {
    return switch (this) {
      case ONE -> List.of(sampling.mainView());
      case FILTER_BANK -> filterBank(sampling);
      case BANDS_AND_WINDOWS -> bandsAndWindows(sampling);
    };
  }

  private static List<View> filterBank(Sampling sampling) {
    Band range = range(sampling, 4, 40);
    int count = (int) Math.max(1, Math.round((range.highHz() - range.lowHz()) / BANK_WIDTH_HZ));
    int hops = spanHops(sampling, BANK_SECONDS);
    return IntStream.range(0, count)
        .mapToObj(i -> new View(part(range, i, i + 1, count), hops, 0))
        .toList();
  }

  private static List<View> bandsAndWindows(Sampling sampling) {
    Band range = range(sampling, 8, 32);
    int span = spanHops(sampling, FUSED_SECONDS);
    List<View> views = new ArrayList<>();
    for (int[] window : SEVENTHS) {
      int lag = span * window[1] / 7;
      int length = Math.max(1, span * (window[0] + window[1]) / 7 - lag);
      // Twelfths of the range are the paper's steps of 2 Hz.
      for (int width = 12; width > 0; width -= 4) {
        for (int from = 0; from + width <= 12; from++) {
          views.add(new View(part(range, from, from + width, 12), length, lag));
        }
      }
    }
    return views.stream().distinct().toList();
  }

  private static Band range(Sampling sampling, double lowHz, double highHz) {
    Band chosen = sampling.band();
    return chosen != null
        ? chosen
        : new Band(lowHz, Math.min(highHz, HIGHEST_SHARE * sampling.rateHz()));
  }

  private static Band part(Band range, int from, int to, int parts) {
    double step = (range.highHz() - range.lowHz()) / parts;
    return new Band(range.lowHz() + from * step, range.lowHz() + to * step);
  }

  private static int spanHops(Sampling sampling, double usualSeconds) {
    Double chosen = sampling.windowSeconds();
    double seconds = chosen != null ? chosen : Math.min(usualSeconds, sampling.trialSeconds());
    return Math.max(1, Layout.hopsIn(seconds, sampling.rateHz()));
  }
}
