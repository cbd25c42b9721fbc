package org.imagobci.server.session;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;

/** Tells whether the JIT has run out of work. */
final class CompilerWatch {
  /** Its time counts only when a compilation ends, so a stretch must be longer than any of them. */
  private static final long STRETCH_MILLIS = 400;

  private static final double RESTING_SHARE = 0.1;

  private final LongSupplier clockMillis;
  private final LongSupplier workMillis;
  private long since;
  private long workBefore;

  CompilerWatch() {
    this(() -> System.nanoTime() / 1_000_000, CompilerWatch::compilationMillis);
  }

  CompilerWatch(LongSupplier clockMillis, LongSupplier workMillis) {
    this.clockMillis = clockMillis;
    this.workMillis = workMillis;
    since = clockMillis.getAsLong();
    workBefore = workMillis.getAsLong();
  }

  /** Whether a stretch has just ended in which it did next to nothing. */
  boolean rests() {
    long passed = clockMillis.getAsLong() - since;
    if (passed < STRETCH_MILLIS) {
      return false;
    }
    long worked = workMillis.getAsLong() - workBefore;
    since += passed;
    workBefore += worked;
    return worked < RESTING_SHARE * passed;
  }

  private static long compilationMillis() {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    return compiler != null && compiler.isCompilationTimeMonitoringSupported()
        ? compiler.getTotalCompilationTime()
        : 0;
  }
}
