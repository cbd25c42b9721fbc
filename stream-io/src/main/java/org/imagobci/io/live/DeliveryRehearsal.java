package org.imagobci.io.live;

import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.imagobci.io.amplifier.ChannelPlan;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.source.SignalSource;
import org.imagobci.io.source.StreamDescription;

/**
 * Has the JIT compile the way in before a stream's first samples take it. Noise goes through a
 * {@link Delivery} of its own, and nobody hears of it.
 */
final class DeliveryRehearsal implements SignalSource.Listener {
  /** Past the JIT's first threshold. Its second would fit the code to this listener alone. */
  private static final int CHUNKS = 1500;

  private static final int CHUNK_FRAMES = 16;
  private static final AtomicBoolean DONE = new AtomicBoolean();

  private DeliveryRehearsal() {}

  /** Compiled code is the process's, so only the first stream with a declared rate counts. */
  static void once(StreamFacts facts, ChannelPlan plan) {
    if (facts.rateHz() > 0 && !DONE.getAndSet(true)) {
      new DeliveryRehearsal().play(facts, plan);
    }
  }

  private void play(StreamFacts facts, ChannelPlan plan) {
    Delivery delivery = new Delivery(facts, facts.rateHz(), plan, new MarkerInbox(), text -> {});
    StallWatch watch = new StallWatch(facts.rateHz());
    int width = facts.channelCount();
    double[] noise = new SplittableRandom(0).doubles(CHUNK_FRAMES * width, -20, 20).toArray();
    double time = Lsl.clock();
    for (int chunk = 0; chunk < CHUNKS; chunk++) {
      int count = Math.min(CHUNK_FRAMES, delivery.room());
      System.arraycopy(noise, 0, delivery.frames, delivery.held() * width, count * width);
      for (int i = 0; i < count; i++) {
        time += 1 / facts.rateHz();
        delivery.stamps[delivery.held() + i] = time;
      }
      watch.arrived(count, time);
      watch.secondsLeft(Lsl.clock());
      delivery.accept(count, false, 0, time, System.nanoTime(), this);
      delivery.present();
    }
  }

  @Override
  public void connected(StreamDescription stream) {}

  @Override
  public void samples(double[] frames, double[] times, int count, long arrivalNanos, int backlog) {}

  @Override
  public void marker(double time, String code) {}

  @Override
  public void gap(long missingSamples) {}

  @Override
  public void absent(SignalSource.Absence absence, String reason) {}
}
