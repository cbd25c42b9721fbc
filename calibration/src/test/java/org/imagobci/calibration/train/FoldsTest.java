package org.imagobci.calibration.train;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class FoldsTest {
  private static TrainingSet runsOf(List<Integer> sizes) {
    List<Example> trials = new ArrayList<>();
    for (int run = 0; run < sizes.size(); run++) {
      trials.addAll(Clouds.run(run, 2, sizes.get(run), Clouds.mixing(1)));
    }
    return Clouds.set(2, trials);
  }

  @Property(tries = 40, seed = "1")
  void holdsEveryTrialOutOnceAndLeavesEveryClass(
      @ForAll @Size(min = 1, max = 7) List<@IntRange(min = 4, max = 15) Integer> sizes,
      @ForAll long seed) {
    TrainingSet set = runsOf(sizes);
    List<Example> heldOut = new ArrayList<>();
    for (Fold fold : Folds.of(set, 5, seed)) {
      assertTrue(Collections.disjoint(fold.heldOut(), fold.training().trials()));
      assertEquals(2, fold.training().trials().stream().map(Example::label).distinct().count());
      heldOut.addAll(fold.heldOut());
    }
    assertEquals(set.trials().size(), heldOut.size());
    assertTrue(heldOut.containsAll(set.trials()));
  }

  @Test
  void holdsOutWholeRuns() {
    List<Fold> folds = Folds.of(runsOf(List.of(10, 12, 10)), 5, 1);
    assertEquals(3, folds.size());
    for (int run = 0; run < 3; run++) {
      assertEquals(
          List.of(run), folds.get(run).heldOut().stream().map(Example::run).distinct().toList());
    }
  }

  @Test
  void splitsByTimeWhenOneRunHoldsNearlyAll() {
    TrainingSet set = runsOf(List.of(40, 4));
    assertFalse(Folds.splitsByRun(set, 5));
    assertEquals(5, Folds.of(set, 5, 1).size());
  }
}
