package org.imagobci.server.output;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.imagobci.server.protocol.ServerMessage.CommandMessage;
import org.imagobci.server.protocol.ServerMessage.TrialMessage;
import org.imagobci.server.protocol.StationStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A station's LSL and OSC outputs, on a thread of their own so that no socket delays decoding. With
 * no output there is no thread.
 */
final class Outputs implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Outputs.class);
  private static final int MAX_WAITING = 1024;
  private static final long STALE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final long CLOSE_SECONDS = 2;

  private final List<Output> outputs = new ArrayList<>();
  private final ThreadPoolExecutor sender;
  private final BooleanSupplier stopped;

  /**
   * @param oscTargets each as HOST:PORT
   * @param stopped whether a command that is still waiting must stay unsent
   */
  Outputs(String station, boolean lsl, List<String> oscTargets, BooleanSupplier stopped) {
    this.stopped = stopped;
    oscTargets.forEach(target -> outputs.add(new OscOutput(station, target)));
    if (lsl) {
      outputs.add(new LslOutput(station));
    }
    sender =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING),
            work -> {
              Thread thread = new Thread(work, station + "-outputs");
              thread.setDaemon(true);
              return thread;
            },
            new ThreadPoolExecutor.DiscardPolicy());
  }

  /** Says what the probabilities from now on are of, and how often they come. */
  void describe(List<String> classes, double rateHz) {
    send(output -> output.describe(classes, rateHz));
  }

  /**
   * Sends one decision. These tools see no quality flag, so an untrusted decision goes out as equal
   * probabilities.
   */
  void probabilities(double time, double[] probabilities, boolean trusted) {
    if (outputs.isEmpty()) {
      return;
    }
    double[] copy = new double[probabilities.length];
    for (int k = 0; k < copy.length; k++) {
      copy[k] = trusted ? probabilities[k] : 1.0 / copy.length;
    }
    sendFresh(output -> output.probabilities(time, copy));
  }

  void command(double time, CommandMessage command) {
    sendFresh(
        output -> {
          if (!stopped.getAsBoolean()) {
            output.command(time, command);
          }
        });
  }

  void trial(double time, TrialMessage trial) {
    send(output -> output.trial(time, trial));
  }

  void status(StationStatus status) {
    send(output -> output.status(status));
  }

  private void sendFresh(Consumer<Output> action) {
    long queued = System.nanoTime();
    send(
        output -> {
          if (System.nanoTime() - queued < STALE_NANOS) {
            action.accept(output);
          }
        });
  }

  private void send(Consumer<Output> action) {
    for (Output output : outputs) {
      sender.execute(
          () -> {
            try {
              action.accept(output);
            } catch (RuntimeException e) {
              LOG.warn("An output failed: {}", e.getMessage());
            }
          });
    }
  }

  @Override
  public void close() {
    send(Output::close);
    sender.shutdown();
    try {
      sender.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
