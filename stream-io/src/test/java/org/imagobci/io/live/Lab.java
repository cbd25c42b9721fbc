package org.imagobci.io.live;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.Outlet;
import org.imagobci.io.lsl.Sighting;
import org.imagobci.io.recording.Event;
import org.imagobci.io.source.SignalSource;
import org.imagobci.io.source.StreamDescription;

/** Real outlets, and a source that sees only them and is polled while the test waits. */
public final class Lab implements SignalSource.Listener, AutoCloseable {
  public static final double RATE = 250;

  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(40);

  /** Ends the name of every stream that belongs to this lab. */
  public final String tag = "#" + UUID.randomUUID();

  public final List<StreamDescription> streams = new ArrayList<>();
  public final List<double[]> frames = new ArrayList<>();
  public final List<Double> times = new ArrayList<>();
  public final List<Event> markers = new ArrayList<>();
  public final List<String> warnings = new CopyOnWriteArrayList<>();

  /** The size of each gap, and how many frames came before it. */
  public final List<List<Long>> gaps = new ArrayList<>();

  public SignalSource.Absence absence;
  public String reason = "";
  public int largestBacklog;
  public double ageSeconds;
  public long lastArrivalNanos;
  public LslSource source;

  private final List<Outlet> outlets = new ArrayList<>();
  private final Semaphore searches = new Semaphore(0);

  /** Noise of about 20 uV, in whole numbers that every format holds. */
  public static double[] noise(int count, int width) {
    Random random = new Random(count);
    return random.ints((long) count * width, -40, 41).asDoubleStream().toArray();
  }

  public StreamFacts facts(String name, String format, double rateHz, String... labels) {
    List<Map<String, String>> fields =
        List.of(labels).stream().map(label -> Map.of("label", label)).toList();
    return new StreamFacts(
        name + tag, "EEG", "one-id", rateHz, labels.length, format, fields, Map.of());
  }

  public Outlet publish(StreamFacts facts) {
    Outlet outlet = new Outlet(facts);
    outlets.add(outlet);
    return outlet;
  }

  /** C3 and C4 at {@link #RATE}. */
  public Outlet amplifier(String name) {
    return publish(facts(name, "float32", RATE, "C3", "C4"));
  }

  public Outlet cues(String name) {
    return publish(StreamFacts.texts(name, "Markers", "one-id"));
  }

  public void listen(SourceSettings settings) {
    listen(settings, List.of());
  }

  void listen(SourceSettings settings, List<Sighting> seenEarly) {
    source =
        new LslSource(
            settings,
            warnings::add,
            () -> {
              List<Sighting> seen = Sighting.search(0.7);
              searches.release();
              return seen.stream().filter(s -> s.name().contains(tag)).toList();
            },
            () -> seenEarly);
  }

  /** Waits until the source, with default settings unless it has others, reads these outlets. */
  public void connect(Outlet... expected) {
    if (source == null) {
      listen(SourceSettings.of(null));
    }
    for (Outlet outlet : expected) {
      await(() -> outlet.awaitConsumer(0));
    }
  }

  /** Sends frames in chunks, stamped by their index. */
  public static void send(
      Outlet outlet, double[] values, int width, int chunk, IntToDoubleFunction stamp) {
    int count = values.length / width;
    for (int from = 0; from < count; from += chunk) {
      int size = Math.min(chunk, count - from);
      double[] part = new double[size * width];
      double[] stamps = new double[size];
      System.arraycopy(values, from * width, part, 0, part.length);
      for (int i = 0; i < size; i++) {
        stamps[i] = stamp.applyAsDouble(from + i);
      }
      outlet.push(part, stamps, size);
    }
  }

  /** Sends frames with regular stamps from now, and waits until they have been delivered. */
  public double deliver(Outlet outlet, double[] values, int width) {
    double start = Lsl.clock();
    deliver(outlet, values, width, i -> start + i / RATE);
    return start;
  }

  public void deliver(Outlet outlet, double[] values, int width, IntToDoubleFunction stamp) {
    int expected = frames.size() + values.length / width;
    send(outlet, values, width, 32, stamp);
    await(() -> frames.size() >= expected);
  }

  public void await(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > PATIENCE_NANOS) {
        fail(
            "Gave up with %d frames, %s, %s: %s %s"
                .formatted(frames.size(), markers, absence, reason, warnings));
      }
      source.poll(this);
    }
  }

  /** Lets the source search so many more times, doing something between polls. */
  public void awaitSearches(int count, Runnable meanwhile) {
    searches.drainPermits();
    await(
        () -> {
          meanwhile.run();
          return searches.availablePermits() >= count;
        });
  }

  public void assertReason(String... parts) {
    for (String part : parts) {
      assertTrue(reason.contains(part), reason);
    }
  }

  public double[] values() {
    return frames.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  public List<String> codes() {
    return markers.stream().map(Event::code).toList();
  }

  public StreamDescription stream() {
    return streams.get(streams.size() - 1);
  }

  @Override
  public void connected(StreamDescription stream) {
    streams.add(stream);
    absence = null;
  }

  @Override
  public void samples(double[] values, double[] at, int count, long arrivalNanos, int backlog) {
    int width = stream().channels().size();
    for (int i = 0; i < count; i++) {
      frames.add(Arrays.copyOfRange(values, i * width, (i + 1) * width));
      times.add(at[i]);
    }
    absence = null;
    largestBacklog = Math.max(largestBacklog, backlog);
    lastArrivalNanos = arrivalNanos;
  }

  @Override
  public void age(double seconds) {
    ageSeconds = seconds;
  }

  @Override
  public void marker(double time, String code) {
    markers.add(new Event(time, 0, code));
  }

  @Override
  public void gap(long missingSamples) {
    gaps.add(List.of(missingSamples, (long) frames.size()));
  }

  @Override
  public void absent(SignalSource.Absence kind, String why) {
    absence = kind;
    reason = why;
  }

  @Override
  public void close() {
    if (source != null) {
      source.close();
    }
    outlets.forEach(Outlet::close);
  }
}
