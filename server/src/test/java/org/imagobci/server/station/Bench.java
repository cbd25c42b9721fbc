package org.imagobci.server.station;

import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Progress;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.Model;
import org.imagobci.io.live.SourceSettings;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedEeg;
import org.imagobci.io.simulate.SimulatedSession;
import org.imagobci.io.simulate.SimulationSettings;
import org.imagobci.io.source.KnownAmplifier;
import org.imagobci.io.source.SignalSource;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.server.people.People;
import org.imagobci.server.protocol.ProtocolJson;
import org.imagobci.server.session.StationClock;
import org.imagobci.server.settings.Setting;
import org.imagobci.server.settings.StationSettings;
import org.imagobci.server.settings.Values;

/** A station whose source does what the test says, and the messages that it has sent. */
final class Bench implements AutoCloseable {
  static final double RATE_HZ = 128;
  static final int HOP = 8;
  static final SimulationSettings CAP = SimulationSettings.of(8, RATE_HZ);
  static final List<String> CLASSES = List.of("left", "right");
  static final Model MODEL = calibrate(1);
  static final double BUDGET_SECONDS = 100;
  static final KnownAmplifier AMPLIFIER =
      new KnownAmplifier("amp", "ward-pc", "amp-1", "1", Set.of());

  private static final long PATIENCE_SECONDS = 120;
  private static final ObjectMapper JSON = new ObjectMapper();

  final Station station;
  final SimulatedEeg person = new SimulatedEeg(CAP, 7);
  private final BlockingQueue<Consumer<SignalSource.Listener>> script = new LinkedBlockingQueue<>();
  private final BlockingQueue<byte[]> unread = new LinkedBlockingQueue<>();
  private final List<JsonNode> heard = new ArrayList<>();
  final People people;
  volatile double ageSeconds;
  volatile SourceSettings opened;
  private volatile Duration pause = Duration.ZERO;
  private volatile long sent;

  /** Takes settings in pairs; no decision is late unless the test dates its chunk back. */
  Bench(Path data, Object... pairs) {
    this("bed", data, pairs);
  }

  Bench(String name, Path data, Object... pairs) {
    Values values = new Values();
    values.set(Setting.DATA, List.of(data.toString()), "");
    values.set(Setting.BUDGET_MS, List.of(String.valueOf(1000 * BUDGET_SECONDS)), "");
    for (int i = 0; i < pairs.length; i += 2) {
      values.set((Setting) pairs[i], List.of(pairs[i + 1].toString().split(",")), "");
    }
    people = new People(data, Clock.systemUTC());
    Sources sources =
        (wanted, warnings) -> {
          opened = wanted;
          return new Scripted();
        };
    station =
        new Station(
            StationSettings.of(name, values),
            sources,
            people,
            new StationClock(this::nanos, new Calendar()));
    try {
      station.holdFolder();
      station.openFirstSession(false);
    } catch (ImagoException e) {
      close();
      throw e;
    }
    station.listen((message, kind) -> unread.add(message));
    station.start();
  }

  static Model calibrate(long seed) {
    return Calibrator.calibrateRecordings(
            List.of(SimulatedSession.record(CAP, seed, CLASSES, 15)),
            new CalibrationOptions().decoder("mdm"),
            Progress.NONE)
        .model();
  }

  static Path saved(Path folder) {
    Path file = folder.resolve("given.imago");
    ModelFile.write(file, MODEL);
    return file;
  }

  static JsonNode parse(byte[] json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Has the source report something, and waits until the station has dealt with it. */
  void report(Consumer<SignalSource.Listener> step) {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    script.add(
        listener -> {
          try {
            step.accept(listener);
          } finally {
            done.complete(true);
          }
        });
    done.orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).join();
  }

  void connect() {
    connect(CAP.channels());
  }

  void connect(List<Channel> channels) {
    connect("amp", channels);
  }

  void connect(String name, List<Channel> channels) {
    sent = 0;
    StreamDescription stream =
        new StreamDescription(name, "", "generic", RATE_HZ, channels, List.of());
    report(listener -> listener.connected(stream));
  }

  /** The stream loses so much signal, and goes on. */
  void stall(int seconds) {
    report(
        listener -> {
          listener.absent(SignalSource.Absence.LOST, "It stalled.");
          sent += seconds * (long) RATE_HZ;
          listener.gap(seconds * (long) RATE_HZ);
        });
  }

  double now() {
    return sent / RATE_HZ;
  }

  /** Sends the person's EEG a hop at a time. */
  void play(double seconds) {
    play(seconds, 0, 0);
  }

  void play(double seconds, int backlog, double secondsOld) {
    report(
        listener -> {
          for (int i = 0; i < seconds * RATE_HZ / HOP; i++) {
            chunk(listener, HOP, backlog, secondsOld);
          }
        });
  }

  void chunk(SignalSource.Listener listener, int count, int backlog, double secondsOld) {
    double[] frames = new double[count * CAP.labels().size()];
    person.next(frames, count);
    send(listener, frames, count, backlog, secondsOld);
  }

  /** Sends a recording with its markers ahead of it. */
  void play(Recording recording, int chunk) {
    report(
        listener -> recording.events().forEach(e -> listener.marker(e.onsetSeconds(), e.code())));
    for (int from = 0; from < recording.length(); from += chunk) {
      int count = Math.min(chunk, recording.length() - from);
      double[] frames = new double[count * recording.channels().size()];
      recording.copyFrames(from, count, frames);
      script.add(listener -> send(listener, frames, count, 0, 0));
    }
    report(listener -> {});
  }

  /** One trial as a game runs it. */
  void trial(String label) {
    tell("trial-start", "label", label);
    person.imagine(label);
    play(4);
    tell("trial-end");
    person.imagine(null);
    play(2);
  }

  void tell(String type, Object... pairs) {
    tellOver(null, type, pairs);
  }

  void tellOver(Object connection, String type, Object... pairs) {
    var message = JSON.createObjectNode();
    for (int i = 0; i < pairs.length; i += 2) {
      message.set((String) pairs[i], JSON.valueToTree(pairs[i + 1]));
    }
    station.receive(
        ProtocolJson.posted(type, ProtocolJson.bytes(message)).orElseThrow(), connection);
  }

  JsonNode state() {
    return parse(ProtocolJson.bytes(station.state(0)));
  }

  /** The signal stops for so long by the calendar. */
  void takeBreak(Duration length) {
    report(listener -> listener.absent(SignalSource.Absence.LOST, "It stalled."));
    pause = pause.plus(length);
    report(listener -> {});
    report(listener -> {});
  }

  /** The station's clock is the signal. */
  long nanos() {
    return (long) (now() * 1e9);
  }

  JsonNode get(String... path) {
    return parse(station.resource(List.of(path), Map.of()).orElseThrow().body());
  }

  /** All messages of a type so far. */
  List<JsonNode> all(String type) {
    while (!unread.isEmpty()) {
      heard.add(parse(unread.remove()));
    }
    return heard.stream().filter(message -> message.get("type").asText().equals(type)).toList();
  }

  List<String> all(String type, String field) {
    return all(type).stream().map(message -> message.path(field).asText()).toList();
  }

  JsonNode last(String type) {
    List<JsonNode> all = all(type);
    return all.get(all.size() - 1);
  }

  JsonNode await(Predicate<JsonNode> wanted) throws InterruptedException {
    while (heard.stream().noneMatch(wanted)) {
      byte[] message = unread.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
      assertNotNull(message, () -> "it never came after " + heard.get(heard.size() - 1));
      heard.add(parse(message));
    }
    return heard.stream().filter(wanted).findFirst().orElseThrow();
  }

  static void until(BooleanSupplier condition) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!condition.getAsBoolean()) {
      assertTrue(System.nanoTime() < deadline, "it never came true");
      LockSupport.parkNanos(2_000_000);
    }
  }

  /** Lets the disk catch up, since a test plays faster than any disk is promised to write. */
  void awaitDisk() {
    report(listener -> {});
    station.disk.await(PATIENCE_SECONDS);
    report(listener -> {});
    report(listener -> {});
  }

  @Override
  public void close() {
    station.stop();
    try {
      station.awaitStop(System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS));
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
    people.close();
  }

  void send(
      SignalSource.Listener listener, double[] frames, int count, int backlog, double secondsOld) {
    long first = sent;
    double[] times = IntStream.range(0, count).mapToDouble(i -> (first + i) / RATE_HZ).toArray();
    sent = first + count;
    listener.age(ageSeconds);
    listener.samples(frames, times, count, nanos() - (long) (secondsOld * 1e9), backlog);
  }

  private final class Calendar extends Clock {
    @Override
    public Instant instant() {
      return Instant.now().plus(pause);
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return this;
    }
  }

  private final class Scripted implements SignalSource {
    @Override
    public void poll(Listener listener) {
      try {
        Consumer<Listener> step = script.poll(2, TimeUnit.MILLISECONDS);
        if (step != null) {
          step.accept(listener);
        }
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }

    @Override
    public double now() {
      return Bench.this.now();
    }

    @Override
    public KnownAmplifier amplifier() {
      return AMPLIFIER;
    }

    @Override
    public void close() {}
  }
}
