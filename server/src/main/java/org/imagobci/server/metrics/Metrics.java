package org.imagobci.server.metrics;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramIterationValue;
import org.imagobci.server.protocol.AdaptationState;
import org.imagobci.server.protocol.StationPort;
import org.imagobci.server.protocol.StationPort.Counters;

/** One reply to {@code /metrics}, in Prometheus's text format. */
public final class Metrics {
  private static final double[] LATENCY_BOUNDS_SECONDS = {
    5e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.05, 0.1, 1, Double.POSITIVE_INFINITY
  };

  /** A station's figures at one moment. */
  public record Reading(
      String station,
      boolean decoding,
      int clients,
      Counters counters,
      AdaptationState adaptation) {
    public static Reading of(StationPort port, int clients) {
      return new Reading(port.name(), port.decoding(), clients, port.counters(), port.adaptation());
    }

    private Labels labels() {
      return Labels.of("station", station);
    }
  }

  private final MetricSnapshots.Builder snapshots = MetricSnapshots.builder();
  private final List<Reading> readings;

  private Metrics(List<Reading> readings) {
    this.readings = readings;
  }

  public static StationPort.Resource page(List<Reading> readings, Traffic traffic) {
    Metrics metrics = new Metrics(readings);
    metrics.addStations();
    metrics.addLatency();
    metrics.addTraffic(traffic);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      PrometheusTextFormatWriter.create().write(text, metrics.snapshots.build());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new StationPort.Resource(PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
  }

  private void addStations() {
    counter("decisions", "Decisions made.", Counters::decisions);
    counter("late_decisions", "Decisions that missed the latency budget.", Counters::late);
    counter("skipped_windows", "Windows left unclassified to catch up.", Counters::skipped);
    counter("commands", "Commands fired.", Counters::commands);
    counter("lost_samples", "Samples missing from the stream.", Counters::lostSamples);
    counter("reconnects", "Times the stream was found again.", Counters::reconnects);
    counter("adaptation_trials", "Labelled trials learnt.", Counters::trialsLearnt);
    counter("adaptation_rollbacks", "Times adaptation was undone.", Counters::rollbacks);
    gauge("decoding", "1 while the station decodes.", reading -> reading.decoding() ? 1 : 0);
    gauge("clients", "WebSocket and TCP clients.", Reading::clients);
    gauge(
        "adaptation_paused",
        "1 while adaptation is paused.",
        reading -> reading.adaptation().paused() ? 1 : 0);
    gauge(
        "adaptation_accuracy",
        "Running accuracy on labelled trials.",
        reading -> Objects.requireNonNullElse(reading.adaptation().accuracy(), Double.NaN));
  }

  private void counter(String name, String help, ToLongFunction<Counters> value) {
    CounterSnapshot.Builder counter = CounterSnapshot.builder().name("imago_" + name).help(help);
    for (Reading reading : readings) {
      counter.dataPoint(count(reading.labels(), value.applyAsLong(reading.counters())));
    }
    snapshots.metricSnapshot(counter.build());
  }

  /** A station whose value is NaN has none, and is left out. */
  private void gauge(String name, String help, ToDoubleFunction<Reading> value) {
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name("imago_" + name).help(help);
    for (Reading reading : readings) {
      double level = value.applyAsDouble(reading);
      if (!Double.isNaN(level)) {
        gauge.dataPoint(
            GaugeDataPointSnapshot.builder().labels(reading.labels()).value(level).build());
      }
    }
    snapshots.metricSnapshot(gauge.build());
  }

  private void addLatency() {
    HistogramSnapshot.Builder histogram =
        HistogramSnapshot.builder()
            .name("imago_decision_latency_seconds")
            .help("From the arrival of a window's last sample to its decision.");
    for (Reading reading : readings) {
      Histogram micros = reading.counters().latencyMicros();
      long[] counts = new long[LATENCY_BOUNDS_SECONDS.length];
      int bucket = 0;
      for (HistogramIterationValue step : micros.recordedValues()) {
        double seconds = micros.lowestEquivalentValue(step.getValueIteratedTo()) / 1e6;
        while (seconds > LATENCY_BOUNDS_SECONDS[bucket]) {
          bucket++;
        }
        counts[bucket] += step.getCountAddedInThisIterationStep();
      }
      histogram.dataPoint(
          HistogramDataPointSnapshot.builder()
              .labels(reading.labels())
              .classicHistogramBuckets(ClassicHistogramBuckets.of(LATENCY_BOUNDS_SECONDS, counts))
              .sum(micros.getMean() * micros.getTotalCount() / 1e6)
              .build());
    }
    snapshots.metricSnapshot(histogram.build());
  }

  private void addTraffic(Traffic traffic) {
    for (Traffic.Event event : Traffic.Event.values()) {
      snapshots.metricSnapshot(
          CounterSnapshot.builder()
              .name(event.metric())
              .help(event.help)
              .dataPoint(count(Labels.EMPTY, traffic.total(event)))
              .build());
    }
  }

  private static CounterDataPointSnapshot count(Labels labels, long value) {
    return CounterDataPointSnapshot.builder().labels(labels).value(value).build();
  }
}
