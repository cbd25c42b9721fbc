package org.imagobci.speed;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.DoubleStream;
import org.imagobci.core.adapt.AdaptMode;

/**
 * The hardest case for a collector: one station decodes while another calibrates in the same
 * process. Delays count from when a hop was due, so they include every pause.
 */
public final class BesideCalibration {
  /** Faster than the real pace, so that no pause falls between two hops. */
  private static final long PERIOD_NANOS = 5_000_000;

  private static final int WARM_HOPS = 30_000;
  private static final double BUDGET_MILLIS = 20;

  private BesideCalibration() {}

  public static void main(String[] args) {
    Hop hop = new Workload("mdm", 22).hop(Path.of(args[0]), AdaptMode.RECENTER);
    for (int i = 0; i < WARM_HOPS; i++) {
      hop.decide();
    }
    long start = System.nanoTime();
    CompletableFuture<?> calibration =
        CompletableFuture.supplyAsync(
            new Workload("auto", 64)::calibrate, task -> new Thread(task).start());
    DoubleStream.Builder delays = DoubleStream.builder();
    for (long due = start; !calibration.isDone(); due += PERIOD_NANOS) {
      while (System.nanoTime() < due) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      hop.decide();
      delays.add((System.nanoTime() - due) / 1e6);
      hop.settle();
    }
    calibration.join();
    double[] millis = delays.build().toArray();
    Results.print(
        Map.of(
            "calibration_s", (System.nanoTime() - start) / 1e9,
            "late",
                (double) Arrays.stream(millis).filter(ms -> ms > BUDGET_MILLIS).count()
                    / millis.length,
            "worst_ms", Results.quantile(millis, 1)));
  }
}
