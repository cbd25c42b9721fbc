package org.imagobci.speed;

import org.imagobci.core.classify.Parameters;

/** The work of one hop, over and over on a loop of signal. */
sealed interface Hop permits DecoderHop, UnprojectedHop {
  /**
   * Takes the next hop's raw frames; returns the likeliest class, or -1 before the first window.
   */
  int decide();

  /** Whether the gate passed the last window. One that it stops early costs less. */
  boolean clean();

  /** Does what is left once the decision has been sent. */
  void settle();

  /** The fitted arrays, for a peer to do the same work with. */
  Parameters parameters();
}
