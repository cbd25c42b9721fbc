package org.imagobci.speed;

import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.imagobci.core.adapt.AdaptMode;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** One whole hop, from raw frames to the command. {@link Prepare} writes the model first. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init")
public class HopBenchmark {
  @Param("mdm-22")
  public String workload;

  @Param(".cache/benchmarks")
  public String folder;

  private Hop hop;
  private long hops;
  private long clean;

  /** For JMH. */
  public HopBenchmark() {}

  @Setup
  public void load() {
    hop = Workload.named(workload).hop(Path.of(folder), AdaptMode.NONE);
  }

  @Benchmark
  public int hop() {
    int label = hop.decide();
    hop.settle();
    hops++;
    clean += hop.clean() ? 1 : 0;
    return label;
  }

  @TearDown
  public void requireCleanWindows() {
    if (clean < 0.8 * hops) {
      throw new IllegalStateException("the gate passed only " + clean + " of " + hops + " windows");
    }
  }
}
