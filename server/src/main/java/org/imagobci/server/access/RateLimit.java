package org.imagobci.server.access;

/** A token bucket, for one thread at a time. */
public final class RateLimit {
  private final double perNanosecond;
  private final int burst;
  private double allowance;
  private long lastNanos;

  public RateLimit(int perSecond, int burst, long nowNanos) {
    this.perNanosecond = perSecond / 1e9;
    this.burst = burst;
    this.allowance = burst;
    this.lastNanos = nowNanos;
  }

  /** Counts one event, unless it is one too many. */
  public boolean allows(long nowNanos) {
    allowance = Math.min(burst, allowance + (nowNanos - lastNanos) * perNanosecond);
    lastNanos = nowNanos;
    if (allowance < 1) {
      return false;
    }
    allowance--;
    return true;
  }
}
