package org.imagobci.server.transport;

import io.netty.util.concurrent.Ticker;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import org.imagobci.server.protocol.ClientMessage;
import org.imagobci.server.protocol.MessageKind;
import org.imagobci.server.protocol.Replies.StationState;
import org.imagobci.server.protocol.StationPort;

/** One station and its clients. The station's threads fan its messages out here. */
final class Hub implements StationPort.Listener {
  /** The clients that the station's thread writes to itself; each costs it one system call. */
  static final int DIRECT_CLIENTS = Integer.getInteger("imago.directClients", 4);

  final StationPort station;

  /** For calls that may block. Each station has its own, so that a stuck one holds up no other. */
  final Executor workers;

  private final List<Outbox> clients = new CopyOnWriteArrayList<>();

  Hub(StationPort station, Executor workers) {
    this.station = station;
    this.workers = workers;
  }

  @Override
  public void send(byte[] message, MessageKind kind) {
    Packet packet = Packet.of(message, kind, Ticker.systemTicker().nanoTime());
    int served = 0;
    for (Outbox client : clients) {
      client.publish(this, packet, served++ < DIRECT_CLIENTS);
    }
  }

  /** A stop acts ahead of its turn, and takes back the commands that wait for slow clients. */
  void anticipate(ClientMessage message) {
    if (message instanceof ClientMessage.SetStopped wish && wish.stopped()) {
      station.stopCommands();
      clients.forEach(Outbox::dropCommands);
    }
  }

  void join(Outbox client) {
    client.follow(
        this,
        () -> {
          clients.add(client);
          return station.greeting();
        });
  }

  void leave(Outbox client) {
    clients.remove(client);
  }

  int clientCount() {
    return clients.size();
  }

  StationState state() {
    return station.state(clientCount());
  }
}
