package org.imagobci.server.session;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.decode.Model;
import org.imagobci.core.filter.Band;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.kernel.Products;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.server.metrics.StationCounters;
import org.imagobci.server.output.Publisher;
import org.imagobci.server.settings.StationSettings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a copy of a model on noise until the JIT has compiled its path, so that the first real
 * decisions are as fast as the later ones. It runs while the stream is found and the first window
 * fills, or beside the old model, and so costs no sample.
 */
final class Warmup {
  private static final Logger LOG = LoggerFactory.getLogger(Warmup.class);
  private static final int ROUND_HOPS = 128;
  private static final int NOISE_CHUNKS = 32;

  /** The JIT gives a method its best code after 5000 calls; slow models stop when it rests. */
  private static final int ROUNDS = 48;

  private static final long LONGEST_NANOS = TimeUnit.SECONDS.toNanos(6);

  /** A stream may be opened after so many hops in a row within this share of the budget. */
  private static final int QUICK_HOPS = 8;

  private static final double QUICK_SHARE = 0.5;

  /**
   * @param safe completes once a stream may be opened, whose first window leaves time for the rest
   */
  record Stages(CompletableFuture<Boolean> safe, CompletableFuture<Boolean> done) {}

  /** Compiled code is the process's, so stations with like models warm up once. */
  private static final Map<List<Object>, Stages> KINDS = new ConcurrentHashMap<>();

  private final Model model;
  private final Session session;
  private final double[][] chunks;
  private final double[] times;
  private final StationCounters counters = new StationCounters();
  private long samples;
  private int quickHops;

  private Warmup(Decoder copy, StationSettings settings) {
    model = copy.model();
    Publisher publisher = new Publisher(settings.name(), false, List.of());
    publisher.listen((message, kind) -> {});
    session =
        new Session(
            new SessionContext(
                settings,
                StationClock.SYSTEM,
                () -> 0,
                publisher,
                counters,
                DiskThreads.none(),
                work -> {},
                () -> {}),
            null);
    double rateHz = model.montage().rateHz();
    List<Channel> channels =
        model.montage().labels().stream()
            .map(label -> new Channel(label, Channel.MICROVOLTS, true))
            .toList();
    session.connected(
        new StreamDescription("noise", "", "", rateHz, channels, List.of()),
        new Freshness(rateHz),
        0);
    session.use(new LoadedModel("", null, copy, false));
    // Chunks that are a little shorter than a hop end at every point of one.
    times = new double[Math.max(1, model.layout().hopSamples() - 1)];
    chunks = noise(model, times.length);
  }

  /** Begins on a thread of its own, unless a like model has. It spoils the copy that it takes. */
  static Stages begin(LoadedModel loaded, Supplier<Decoder> copy, SessionContext context) {
    Model model = loaded.model();
    Stages mine = new Stages(new CompletableFuture<>(), new CompletableFuture<>());
    Stages earlier =
        KINDS.putIfAbsent(List.of(model.decoder(), model.montage().size(), loaded.mode()), mine);
    if (earlier != null) {
      return earlier;
    }
    StationSettings settings = context.settings();
    context.inBackground(
        "warmup",
        () -> {
          try {
            new Warmup(copy.get(), settings).play(settings.budgetMillis() * 1e6, mine.safe());
          } catch (RuntimeException e) {
            LOG.warn("{}: the first decisions may be late: {}", settings.name(), e.toString());
          } finally {
            mine.safe().complete(true);
            mine.done().complete(true);
          }
        });
    return mine;
  }

  private void play(double budgetNanos, CompletableFuture<Boolean> safe) {
    long start = System.nanoTime();
    int rounds = 0;
    CompilerWatch compiler = new CompilerWatch();
    while (rounds < ROUNDS && System.nanoTime() - start < LONGEST_NANOS && !compiler.rests()) {
      round(model.classes().get(rounds++ % model.classes().size()), budgetNanos, safe);
    }
    LOG.debug(
        "Warmed {} on {} hops in {} ms.",
        model.decoder(),
        rounds * ROUND_HOPS,
        (System.nanoTime() - start) / 1_000_000);
  }

  /** One trial and the rest after it. */
  private void round(String label, double budgetNanos, CompletableFuture<Boolean> safe) {
    double rateHz = model.montage().rateHz();
    session.marker(samples / rateHz, CueCodes.markerFor(label));
    for (int hop = 0; hop < ROUND_HOPS; hop++) {
      for (int i = 0; i < times.length; i++) {
        times[i] = samples++ / rateHz;
      }
      long start = System.nanoTime();
      session.samples(chunks[hop % chunks.length], times, times.length, start, 0);
      boolean quick = System.nanoTime() - start < budgetNanos * QUICK_SHARE;
      quickHops = quick && counters.decisions() > 0 ? quickHops + 1 : 0;
      if (quickHops == QUICK_HOPS) {
        safe.complete(true);
      }
      session.keepUp();
    }
    // Noise earns no command, and the first real one must not wait for its encoder.
    session.fire(model.classes().get(model.rules().restClass() == 0 ? 1 : 0));
  }

  /** White noise with the calibration's covariance in the first band, which the gate lets pass. */
  private static double[][] noise(Model model, int chunkFrames) {
    Band band = model.layout().bands().get(0);
    double gain = Math.sqrt(model.montage().rateHz() / 2 / (band.highHz() - band.lowHz()));
    DMatrixRMaj mixing = Spd.sqrt(model.safeguards().baselines().get(0).mean());
    SplittableRandom random = new SplittableRandom(0);
    double[][] chunks = new double[NOISE_CHUNKS][];
    DMatrixRMaj white = new DMatrixRMaj(chunkFrames, mixing.numRows);
    DMatrixRMaj mixed = white.createLike();
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      for (int i = 0; i < white.data.length; i++) {
        white.data[i] = gain * Math.sqrt(12) * (random.nextDouble() - 0.5);
      }
      Products.multiply(white, mixing, mixed);
      DMatrixRMaj frames = new DMatrixRMaj(chunkFrames, model.montage().labels().size());
      for (int i = 0; i < mixed.data.length; i++) {
        frames.set(i / mixed.numCols, model.montage().used().get(i % mixed.numCols), mixed.data[i]);
      }
      chunks[chunk] = frames.data;
    }
    return chunks;
  }
}
