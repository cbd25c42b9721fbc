package org.imagobci.server.station;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.decode.Model;
import org.imagobci.core.filter.Band;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.signal.Input;
import org.imagobci.server.settings.StationSettings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a copy of a model on noise until the JIT has compiled its path, so that the first real
 * decisions are as fast as the later ones. It comes before the stream is opened, or beside the old
 * model, and so costs no sample.
 */
final class Warmup {
  private static final Logger LOG = LoggerFactory.getLogger(Warmup.class);
  private static final int ROUND_HOPS = 128;
  private static final int ENOUGH_ROUNDS = 96;
  private static final long USUAL_NANOS = TimeUnit.MILLISECONDS.toNanos(1500);
  private static final long LONGEST_NANOS = TimeUnit.SECONDS.toNanos(8);

  /** After the usual time it goes on only while a hop takes more than this share of the budget. */
  private static final double SAFE_SHARE = 0.2;

  /** Compiled code is the process's, so stations with like models warm up once. */
  private static final Map<List<Object>, CompletableFuture<Boolean>> KINDS =
      new ConcurrentHashMap<>();

  private final Model model;
  private final LiveDecoder decoder;
  private final double[][] chunks;
  private final double[] times;
  private long samples;

  private Warmup(LoadedModel loaded, StationSettings settings) {
    model = loaded.model();
    Input input = Input.matching(model.montage());
    Decoder copy = new Decoder(model, input, settings.decoder());
    decoder =
        new LiveDecoder(
            new LoadedModel(loaded.name(), loaded.file(), loaded.fingerprint(), copy, false),
            settings.budgetMillis(),
            Sinks.unconnected(settings),
            () -> {});
    decoder.join(input, 0);
    // Chunks that are a little shorter than a hop end at every point of one.
    times = new double[Math.max(1, model.layout().hopSamples() - 1)];
    chunks = noise(model, times.length);
  }

  static void run(LoadedModel loaded, StationSettings settings) {
    Model model = loaded.model();
    List<Object> kind =
        List.of(model.decoder(), model.montage().size(), settings.decoder().adapt());
    CompletableFuture<Boolean> mine = new CompletableFuture<>();
    CompletableFuture<Boolean> earlier = KINDS.putIfAbsent(kind, mine);
    if (earlier != null) {
      earlier.join();
      return;
    }
    try {
      new Warmup(loaded, settings).play(settings.budgetMillis() * 1e6 * SAFE_SHARE * ROUND_HOPS);
    } finally {
      mine.complete(true);
    }
  }

  private void play(double safeRoundNanos) {
    long start = System.nanoTime();
    long elapsed = 0;
    int rounds = 0;
    boolean more = true;
    while (more) {
      round(model.classes().get(rounds++ % model.classes().size()));
      long took = System.nanoTime() - start - elapsed;
      elapsed += took;
      more =
          rounds < ENOUGH_ROUNDS && elapsed < (took > safeRoundNanos ? LONGEST_NANOS : USUAL_NANOS);
    }
    LOG.debug(
        "Warmed {} on {} hops in {} ms.",
        model.decoder(),
        rounds * ROUND_HOPS,
        elapsed / 1_000_000);
  }

  /** One trial and the rest after it. */
  private void round(String label) {
    double rateHz = model.montage().rateHz();
    decoder.trials().marker(samples / rateHz, CueCodes.markerFor(label));
    for (double[] chunk : chunks) {
      for (int i = 0; i < times.length; i++) {
        times[i] = samples++ / rateHz;
      }
      decoder.accept(chunk, times, times.length, System.nanoTime(), 0, true);
      decoder.checkpointIfDue();
    }
  }

  /** White noise with the calibration's covariance in the first band, which the gate lets pass. */
  private static double[][] noise(Model model, int chunkFrames) {
    Band band = model.layout().bands().get(0);
    double gain = Math.sqrt(model.montage().rateHz() / 2 / (band.highHz() - band.lowHz()));
    DMatrixRMaj mixing = Spd.sqrt(model.safeguards().baselines().get(0).mean());
    SplittableRandom random = new SplittableRandom(0);
    double[][] chunks = new double[ROUND_HOPS][];
    DMatrixRMaj white = new DMatrixRMaj(chunkFrames, mixing.numRows);
    for (int chunk = 0; chunk < ROUND_HOPS; chunk++) {
      for (int i = 0; i < white.data.length; i++) {
        white.data[i] = gain * random.nextGaussian();
      }
      chunks[chunk] = CommonOps_DDRM.mult(white, mixing, null).data;
    }
    return chunks;
  }
}
