package org.imagobci.calibration.paper;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.imagobci.calibration.train.Sampling;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.filter.Band;
import org.junit.jupiter.api.Test;

class ViewsTest {
  @Test
  void rsodsfHasThePapersFifteenBandsInSixWindows() {
    List<View> views = Views.BANDS_AND_WINDOWS.of(new Sampling(256, null, null, 3.5));
    List<Band> bands = new Layout(16, views, 0).bands();
    assertEquals(90, views.size());
    assertEquals(15, bands.size());
    assertTrue(bands.containsAll(List.of(new Band(8, 32), new Band(10, 26), new Band(24, 32))));
    assertEquals(
        List.of("0.5-4.0", "0.5-3.5", "1.0-4.0", "0.5-3.0", "1.0-3.5", "1.5-4.0"),
        views.stream()
            .map(v -> (4 - (v.lagHops() + v.lengthHops()) / 16.0) + "-" + (4 - v.lagHops() / 16.0))
            .distinct()
            .toList());
  }

  @Test
  void shortTrialsShortenTheWindows() {
    for (Views each : List.of(Views.BANDS_AND_WINDOWS, Views.FILTER_BANK)) {
      assertEquals(24, new Layout(16, each.of(new Sampling(256, null, null, 1.5)), 0).spanHops());
    }
  }

  @Test
  void theFilterBankKeepsToTheUsersBandAndBelowHalfTheRate() {
    assertEquals(9, Views.FILTER_BANK.of(new Sampling(256, null, null, 3.5)).size());
    assertEquals(
        List.of(new View(new Band(8, 12), 16, 0), new View(new Band(12, 16), 16, 0)),
        Views.FILTER_BANK.of(new Sampling(256, new Band(8, 16), 1.0, 3.5)));
    assertTrue(
        Views.FILTER_BANK.of(new Sampling(64, null, null, 3.5)).stream()
            .allMatch(view -> view.band().highHz() < 32));
  }
}
