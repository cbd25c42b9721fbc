package org.imagobci.speed;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.imagobci.calibration.calibrate.Decoders;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.Model;

/** Calibrates every decoder into a folder, and times its hops with recentring on. */
public final class DecoderCosts {
  private static final long WARM_NANOS = 700_000_000;
  private static final int HOPS = 2 * Workload.LOOP_HOPS;

  private DecoderCosts() {}

  public static void main(String[] args) {
    Path folder = Path.of(args[0]);
    for (int channels : List.of(22, 64)) {
      for (String decoder : Decoders.names()) {
        Workload workload = new Workload(decoder, channels);
        long start = System.nanoTime();
        Model model = workload.calibrate();
        double seconds = (System.nanoTime() - start) / 1e9;
        ModelFile.write(workload.modelFile(folder), model);
        measure(workload, workload.hop(folder, AdaptMode.RECENTER), seconds);
      }
    }
  }

  private static void measure(Workload workload, Hop hop, double calibrationSeconds) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] deciding = new double[HOPS];
    double[] settling = new double[HOPS];
    long warm = System.nanoTime() + WARM_NANOS;
    do {
      run(hop, deciding, settling);
    } while (System.nanoTime() < warm);
    long before = threads.getCurrentThreadAllocatedBytes();
    run(hop, deciding, settling);
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;
    Results.print(
        Map.of(
            "decoder", workload.decoder(),
            "channels", workload.channels(),
            "calibration_s", calibrationSeconds,
            "median_us", Results.quantile(deciding, 0.5),
            "p99_us", Results.quantile(deciding, 0.99),
            "after_us", Arrays.stream(settling).average().orElseThrow(),
            "bytes", allocated / HOPS));
  }

  private static void run(Hop hop, double[] deciding, double[] settling) {
    for (int i = 0; i < HOPS; i++) {
      long start = System.nanoTime();
      hop.decide();
      long decided = System.nanoTime();
      hop.settle();
      deciding[i] = (decided - start) / 1e3;
      settling[i] = (System.nanoTime() - decided) / 1e3;
    }
  }
}
