package org.imagobci.io.simulate;

/** What happens in a simulated person's cortex when they are asked for a movement. */
public enum SimulatedEffort {
  /** Mu and beta fall over the hemisphere opposite the hand. */
  TRIES,
  /** Nothing: they rest whatever the cue. */
  NEVER_TRIES,
  /** Either hand weakens both hemispheres alike: it differs from rest, but not from the other. */
  BOTH_SIDES,
  /** They try, but their motor rhythms are too faint to reach the scalp. */
  FAINT
}
