package org.imagobci.core.adapt;

/** What became of a labelled trial. */
public enum Lesson {
  LEARNT,
  /** It was too short or too noisy, its class has had its share, or learning is off or on hold. */
  SKIPPED,
  /** It showed that learning had gone wrong, and an earlier classifier is back. */
  ROLLBACK
}
