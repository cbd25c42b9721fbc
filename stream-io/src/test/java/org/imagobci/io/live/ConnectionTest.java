package org.imagobci.io.live;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.LslTest;
import org.imagobci.io.lsl.Outlet;
import org.imagobci.io.source.SignalSource;
import org.imagobci.io.source.SignalSource.Absence;
import org.imagobci.io.source.StreamDescription;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@LslTest
class ConnectionTest {
  @AutoClose private final Lab lab = new Lab();

  @ParameterizedTest
  @ValueSource(strings = {"one-id", ""})
  void reportsADeadOutletAndResumesWithItsRestart(String sourceId) {
    StreamFacts facts =
        new StreamFacts(
            "amp" + lab.tag, "EEG", sourceId, Lab.RATE, 2, "float32", List.of(), Map.of());
    Outlet first = lab.publish(facts);
    lab.connect(first);
    lab.deliver(first, Lab.noise(100, 2), 2);
    first.close();
    Outlet second = lab.publish(facts);
    lab.await(() -> lab.absence == Absence.LOST);
    lab.connect(second);
    lab.frames.clear();
    lab.deliver(second, Lab.noise(200, 2), 2);
    assertEquals(2, lab.streams.size());
    assertArrayEquals(Lab.noise(200, 2), lab.values());
  }

  @Test
  void describesAgainAStreamThatComesBackDifferent() {
    Outlet first = lab.amplifier("amp");
    lab.connect(first);
    first.close();
    lab.connect(lab.publish(lab.facts("amp", "int16", 1000, "C3", "Cz", "C4")));
    assertEquals(1000, lab.stream().rateHz());
    assertEquals(3, lab.stream().channels().size());
  }

  @Test
  void carriesOnAfterAStallAndReportsWhatWasLost() {
    Outlet outlet = lab.amplifier("amp");
    lab.connect(outlet);
    double start = lab.deliver(outlet, Lab.noise(100, 2), 2);
    lab.await(() -> lab.absence == Absence.LOST);
    lab.assertReason("stopped sending");
    lab.deliver(outlet, Lab.noise(100, 2), 2, i -> start + (100 + i) / Lab.RATE);
    assertEquals(List.of(), lab.gaps);
    lab.await(() -> lab.absence == Absence.LOST);
    lab.deliver(outlet, Lab.noise(100, 2), 2, i -> start + (450.3 + i) / Lab.RATE);
    assertEquals(List.of(List.of(250L, 200L)), lab.gaps);
    assertEquals(1, lab.streams.size());
  }

  @Test
  void leavesAHungOutletForItsSuccessor() {
    Outlet hung = lab.amplifier("amp");
    lab.connect(hung);
    lab.deliver(hung, Lab.noise(100, 2), 2);
    lab.await(() -> lab.absence == Absence.LOST);
    lab.connect(lab.amplifier("amp"));
    assertEquals(2, lab.streams.size());
  }

  @Test
  void saysThatASilentStreamSendsNothingAndStillGetsItsFirstSample() {
    Outlet outlet = lab.amplifier("amp");
    lab.connect(outlet);
    lab.await(() -> lab.reason.contains("sends no samples"));
    lab.deliver(outlet, Lab.noise(100, 2), 2);
    assertArrayEquals(Lab.noise(100, 2), lab.values());
  }

  @Test
  void followsAMarkerStreamThroughItsRestart() {
    Outlet cues = lab.cues("cues" + lab.tag);
    lab.connect(lab.amplifier("amp"), cues);
    cues.close();
    lab.connect(lab.cues("cues" + lab.tag));
    lab.await(() -> lab.source.markerStream().isPresent());
    assertEquals(1, lab.streams.size());
  }

  @Test
  void announcesABacklogAndDatesItFromWhenItWasFirstSeen() throws InterruptedException {
    Outlet outlet = lab.amplifier("amp");
    lab.connect(outlet);
    double start = Lsl.clock();
    Lab.send(outlet, Lab.noise(5000, 2), 2, 5000, i -> start + i / Lab.RATE);
    while (lab.frames.size() + lab.largestBacklog < 5000) {
      Thread.sleep(300);
      lab.source.poll(lab);
    }
    long seenNanos = System.nanoTime();
    Thread.sleep(100);
    lab.await(() -> lab.frames.size() == 5000);
    assertTrue(lab.largestBacklog > 0);
    assertTrue(lab.lastArrivalNanos < seenNanos + 50_000_000);
  }

  @Test
  void allocatesNothingWhileSamplesFlow() {
    Outlet outlet = lab.amplifier("amp");
    lab.connect(outlet);
    double start = lab.deliver(outlet, Lab.noise(3000, 2), 2);
    long[] received = {0};
    SignalSource.Listener counter =
        new Deaf() {
          @Override
          public void samples(double[] frames, double[] times, int count, long nanos, int backlog) {
            received[0] += count;
          }
        };
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    int allocatingPolls = 0;
    for (int sample = 0; sample < 500; sample++) {
      outlet.push(
          new double[] {sample % 7, 1}, new double[] {start + (3000 + sample) / Lab.RATE}, 1);
      long before = threads.getCurrentThreadAllocatedBytes();
      while (received[0] <= sample) {
        lab.source.poll(counter);
      }
      allocatingPolls += threads.getCurrentThreadAllocatedBytes() > before ? 1 : 0;
    }
    // Loading a class or compiling a method may allocate on this thread now and then.
    assertTrue(allocatingPolls < 10, allocatingPolls + " of 500 polls allocated");
  }

  private abstract static class Deaf implements SignalSource.Listener {
    @Override
    public void connected(StreamDescription stream) {}

    @Override
    public void marker(double time, String code) {}

    @Override
    public void gap(long missingSamples) {}

    @Override
    public void absent(Absence absence, String reason) {}
  }
}
