package org.imagobci.server.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.nio.AbstractNioChannel.NioUnsafe;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.imagobci.server.metrics.Traffic;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The only writer to one client's socket. Any thread may add packets, and none waits for the
 * client.
 *
 * <p>The event loop gives Netty one small batch at a time, so that all else stays in the {@link
 * Backlog}, where it can still expire. While the loop has nothing to write, a sender may write to
 * the non-blocking socket itself, which saves the time that the loop takes to wake.
 */
final class Outbox {
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
  private static final int BATCH_BYTES = 4096;
  private static final long CHECK_MILLIS = 100;

  private final Channel channel;
  private final Traffic traffic;
  private final Backlog backlog;
  private final @Nullable WritableByteChannel socket;
  private final Runnable drain = this::drain;

  // Guarded by this.
  private @Nullable Object source;
  private boolean loopWrites;
  private boolean finished;

  // Of the event loop.
  private boolean blocked;
  private long blockedSinceNanos;
  private boolean watching;

  Outbox(Channel channel, Framing framing, Traffic traffic) {
    this.channel = channel;
    this.traffic = traffic;
    this.backlog = new Backlog(framing, traffic);
    boolean plain = channel.pipeline().get(SslHandler.class) == null;
    this.socket =
        plain && channel.unsafe() instanceof NioUnsafe nio ? (WritableByteChannel) nio.ch() : null;
  }

  /**
   * Takes packets from this source alone from now on, after the greeting. Called on the event loop.
   *
   * @param join subscribes, then returns the greeting; in that order no change falls between them
   */
  void follow(Object next, Supplier<List<byte[]>> join) {
    List<Packet> earlier;
    synchronized (this) {
      if (finished) {
        return;
      }
      source = next;
      earlier = backlog.removeAll();
      // The loop is busy here, so nothing is written before the greeting is in place.
      wakeLoop();
    }
    List<Packet> greeting = join.get().stream().map(Packet::lasting).toList();
    synchronized (this) {
      backlog.addFirst(greeting);
      backlog.addFirst(earlier);
    }
  }

  /**
   * Sends a station's packet, unless the client has turned to another station.
   *
   * @param direct whether the caller can spare the time of one write
   */
  synchronized void publish(Object from, Packet packet, boolean direct) {
    if (from != source || !add(packet)) {
      return;
    }
    if (direct && socket != null && !loopWrites) {
      writeDirectly(socket);
    }
    if (!backlog.isEmpty()) {
      wakeLoop();
    }
  }

  synchronized void send(Packet packet) {
    if (add(packet)) {
      wakeLoop();
    }
  }

  synchronized void dropCommands() {
    backlog.dropCommands();
  }

  /** Sends what is waiting, then the last words, and closes. Called on the event loop. */
  synchronized void finish(List<Packet> lastWords) {
    lastWords.forEach(this::add);
    if (!finished) {
      finished = true;
      ConnectionCloser.begin(channel);
      wakeLoop();
    }
  }

  private boolean add(Packet packet) {
    if (finished) {
      return false;
    }
    if (!backlog.add(packet)) {
      finished = true;
      onLoop(this::cutOff);
    }
    return !finished;
  }

  private void writeDirectly(WritableByteChannel to) {
    backlog.startWrite();
    ByteBuffer bytes = backlog.next(now());
    if (bytes == null) {
      return;
    }
    try {
      to.write(bytes);
      if (bytes.hasRemaining()) {
        backlog.putBack(bytes);
      }
    } catch (IOException gone) {
      finished = true;
      onLoop(channel::close);
    }
  }

  private void wakeLoop() {
    if (!loopWrites) {
      loopWrites = true;
      onLoop(drain);
    }
  }

  private void onLoop(Runnable task) {
    try {
      channel.eventLoop().execute(task);
    } catch (RejectedExecutionException serverClosed) {
      finished = true;
    }
  }

  private void drain() {
    ByteBuf batch = nextBatch();
    if (batch == null) {
      return;
    }
    ChannelFuture write = channel.writeAndFlush(batch);
    if (!write.isDone()) {
      blocked = true;
      blockedSinceNanos = now();
      watch();
    }
    write.addListener(done -> written(done.isSuccess()));
  }

  private synchronized @Nullable ByteBuf nextBatch() {
    long now = now();
    backlog.startWrite();
    ByteBuffer bytes = backlog.next(now);
    if (bytes == null) {
      idle();
      return null;
    }
    ByteBuf batch = channel.alloc().ioBuffer(bytes.remaining()).writeBytes(bytes);
    while (batch.readableBytes() < BATCH_BYTES && (bytes = backlog.next(now)) != null) {
      batch.writeBytes(bytes);
    }
    return batch;
  }

  private synchronized void written(boolean success) {
    blocked = false;
    if (!success) {
      finished = true;
      channel.close();
    } else if (backlog.isEmpty()) {
      idle();
    } else {
      // A new task, so that the loop's other clients get their turn.
      onLoop(drain);
    }
  }

  private void idle() {
    loopWrites = false;
    if (finished) {
      ConnectionCloser.endOutput(channel);
    }
  }

  private void watch() {
    if (!watching) {
      watching = true;
      channel.eventLoop().schedule(this::check, CHECK_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  private void check() {
    watching = false;
    if (!blocked) {
      return;
    }
    long now = now();
    boolean hopeless;
    synchronized (this) {
      backlog.dropExpired(now);
      hopeless = backlog.mayHoldOldCommand(now);
    }
    if (hopeless || now - blockedSinceNanos > TransportLimits.STALL.toNanos()) {
      cutOff();
    } else {
      watch();
    }
  }

  private void cutOff() {
    if (channel.isActive()) {
      LOG.info("Cut off {}, which had stopped reading.", channel.remoteAddress());
      traffic.count(Traffic.Event.STALLED_CLIENTS);
      ConnectionCloser.reset(channel);
    }
  }

  /** Packets are stamped by the same clock: {@code Ticker.systemTicker()}, outside tests. */
  private long now() {
    return channel.eventLoop().ticker().nanoTime();
  }
}
