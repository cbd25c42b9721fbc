package org.imagobci.server.output;

import java.util.List;

/**
 * Passes a station's results to a tool that does not speak Imago's protocol. One thread uses it.
 */
interface Output extends AutoCloseable {
  /** Says what the probabilities from now on are of, and how often they come. */
  default void describe(List<String> classes, double rateHz) {}

  void probabilities(double time, double[] probabilities);

  void command(double time, String label, double confidence);

  default void status(String state, String reason) {}

  @Override
  void close();
}
