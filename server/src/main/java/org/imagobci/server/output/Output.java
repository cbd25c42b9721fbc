package org.imagobci.server.output;

import java.util.List;
import org.imagobci.server.protocol.ServerMessage.CommandMessage;
import org.imagobci.server.protocol.ServerMessage.TrialMessage;
import org.imagobci.server.protocol.StationStatus;

/**
 * Passes a station's results to a tool that does not speak Imago's protocol. One thread uses it.
 */
interface Output extends AutoCloseable {
  /** Says what the probabilities from now on are of, and how often they come. */
  default void describe(List<String> classes, double rateHz) {}

  void probabilities(double time, double[] probabilities);

  void command(double time, CommandMessage command);

  void trial(double time, TrialMessage trial);

  default void status(StationStatus status) {}

  @Override
  void close();
}
