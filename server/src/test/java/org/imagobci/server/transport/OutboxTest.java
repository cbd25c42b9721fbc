package org.imagobci.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.imagobci.server.metrics.Traffic;
import org.imagobci.server.protocol.MessageKind;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OutboxTest {
  private final Object station = new Object();
  private final Traffic traffic = new Traffic();
  private boolean reading = true;
  private final EmbeddedChannel channel =
      new EmbeddedChannel(
          new ChannelOutboundHandlerAdapter() {
            @Override
            public void flush(ChannelHandlerContext context) {
              if (reading) {
                context.flush();
              }
            }
          });
  private final Outbox outbox = new Outbox(channel, Framing.LINE, traffic);

  @BeforeEach
  void subscribe() {
    channel.freezeTime();
    outbox.follow(station, List::of);
    channel.runPendingTasks();
  }

  @Test
  void cutsOffAClientThatTakesNothingForTheStatedTime() {
    reading = false;
    publish(ScriptedStation.decision(1), MessageKind.DECISION);
    pass(TransportLimits.STALL.minusMillis(200));
    assertTrue(channel.isOpen());
    pass(Duration.ofMillis(400));
    assertFalse(channel.isOpen());
    assertEquals(1, traffic.total(Traffic.Event.STALLED_CLIENTS));
  }

  @Test
  void keepsAClientThatPausesAgainAndAgain() {
    for (int seq = 0; seq < 40; seq++) {
      reading = false;
      publish(ScriptedStation.decision(seq), MessageKind.DECISION);
      publish(ScriptedStation.command(seq), MessageKind.COMMAND);
      // What follows a command pushes it out of the send buffer.
      publish(("{\"type\":\"" + "x".repeat(20_000) + "\"}").getBytes(UTF_8), MessageKind.DECISION);
      pass(Duration.ofMillis(800));
      reading = true;
      channel.flush();
      channel.runPendingTasks();
      assertEquals(3, written().lines().count());
    }
  }

  @Test
  void dropsACommandThatTheEventLoopWasTooLateFor() {
    long longAgo = now() - TransportLimits.COMMAND_LIFE.toNanos() - 1;
    outbox.publish(
        station, Packet.of(ScriptedStation.command(1), MessageKind.COMMAND, longAgo), false);
    publish(ScriptedStation.command(2), MessageKind.COMMAND);
    assertTrue(written().startsWith("{\"type\":\"command\",\"seq\":2"));
  }

  @Test
  void aStopTakesBackTheCommandsThatWait() {
    reading = false;
    publish(ScriptedStation.decision(1), MessageKind.DECISION);
    publish(ScriptedStation.command(1), MessageKind.COMMAND);
    publish(ScriptedStation.decision(2), MessageKind.DECISION);
    outbox.dropCommands();
    reading = true;
    channel.flush();
    channel.runPendingTasks();
    assertEquals(
        List.of(false, false), written().lines().map(line -> line.contains("command")).toList());
  }

  @Test
  void boundsTheBacklogByDroppingDecisionsOrElseTheClient() {
    reading = false;
    for (int seq = 0; seq <= TransportLimits.BACKLOG + 10; seq++) {
      publish(ScriptedStation.decision(seq), MessageKind.DECISION);
    }
    assertEquals(10, traffic.total(Traffic.Event.DROPPED_DECISIONS));
    assertTrue(channel.isOpen());
    for (int i = 0; i <= TransportLimits.BACKLOG; i++) {
      publish("{\"type\":\"status\"}".getBytes(UTF_8), MessageKind.LASTING);
    }
    assertFalse(channel.isOpen());
  }

  @Test
  void ignoresAStationThatTheClientHasLeft() {
    outbox.follow(new Object(), List::of);
    publish(ScriptedStation.command(1), MessageKind.COMMAND);
    assertEquals("", written());
  }

  private void publish(byte[] message, MessageKind kind) {
    outbox.publish(station, Packet.of(message, kind, now()), true);
    channel.runPendingTasks();
  }

  private void pass(Duration time) {
    for (long millis = 0; millis < time.toMillis(); millis += 100) {
      channel.advanceTimeBy(100, TimeUnit.MILLISECONDS);
      channel.runPendingTasks();
    }
  }

  private long now() {
    return channel.eventLoop().ticker().nanoTime();
  }

  private String written() {
    StringBuilder text = new StringBuilder();
    for (ByteBuf batch; (batch = channel.readOutbound()) != null; batch.release()) {
      text.append(batch.toString(UTF_8));
    }
    return text.toString();
  }
}
