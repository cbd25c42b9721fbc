package org.imagobci.server.output;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.Objects;
import org.imagobci.core.ImagoException;
import org.imagobci.server.protocol.ServerMessage.CommandMessage;
import org.imagobci.server.protocol.ServerMessage.TrialMessage;
import org.imagobci.server.protocol.StationStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends probabilities, commands, trials and status over UDP, below {@code /imago/STATION/}. */
final class OscOutput implements Output {
  private static final Logger LOG = LoggerFactory.getLogger(OscOutput.class);

  private final String prefix;
  private final InetSocketAddress target;
  private final DatagramSocket socket;
  private boolean failing;

  OscOutput(String station, String hostAndPort) {
    int colon = hostAndPort.lastIndexOf(':');
    String host = hostAndPort.substring(0, colon);
    prefix = "/imago/" + station + "/";
    target = new InetSocketAddress(host, Integer.parseInt(hostAndPort.substring(colon + 1)));
    if (target.isUnresolved()) {
      throw new ImagoException("The OSC host '" + host + "' is unknown. Check --osc.");
    }
    try {
      boolean local = target.getAddress().isLoopbackAddress();
      socket = new DatagramSocket(0, local ? target.getAddress() : null);
    } catch (SocketException e) {
      throw new ImagoException("Cannot open a UDP socket for OSC: " + e.getMessage() + ".", e);
    }
  }

  @Override
  public void probabilities(double time, double[] probabilities) {
    OscMessage message = new OscMessage(prefix + "probabilities");
    for (double probability : probabilities) {
      message.add(probability);
    }
    send(message);
  }

  @Override
  public void command(double time, CommandMessage command) {
    send(new OscMessage(prefix + "command").add(command.label()).add(command.confidence()));
    send(
        new OscMessage(prefix + "cued-command")
            .add(command.label())
            .add(command.confidence())
            .addWhole(Objects.requireNonNullElse(command.trial(), 0))
            .add(Objects.requireNonNullElse(command.cue(), ""))
            .addWhole(Boolean.TRUE.equals(command.matchesCue()) ? 1 : 0));
  }

  @Override
  public void trial(double time, TrialMessage trial) {
    send(
        new OscMessage(prefix + "trial")
            .addWhole(trial.trial())
            .add(Objects.requireNonNullElse(trial.label(), "")));
  }

  @Override
  public void status(StationStatus status) {
    send(new OscMessage(prefix + "status").add(status.state().word()).add(status.reason()));
    send(
        new OscMessage(prefix + "held").add(Objects.requireNonNullElse(status.commandsHeld(), "")));
  }

  private void send(OscMessage message) {
    byte[] bytes = message.bytes();
    try {
      socket.send(new DatagramPacket(bytes, bytes.length, target));
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        LOG.warn("Cannot send OSC to {}: {}", target, e.getMessage());
      }
      failing = true;
    }
  }

  @Override
  public void close() {
    socket.close();
  }
}
