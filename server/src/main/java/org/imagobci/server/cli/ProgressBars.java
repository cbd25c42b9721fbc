package org.imagobci.server.cli;

import java.util.Locale;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * Shows long work on standard error: a bar on a terminal, and elsewhere a line for each step once
 * the work runs long.
 */
final class ProgressBars implements AutoCloseable {
  private static final int STEPS = 100;
  private static final long QUIET_NANOS = 2_000_000_000L;

  private final long startNanos = System.nanoTime();
  private final boolean terminal = Terminal.isAttached();
  private @Nullable ProgressBar bar;
  private String shown = "";

  /** Reports the step under way, and how much of all the work is done. Any thread may call it. */
  synchronized void at(String step, double fraction) {
    if (terminal) {
      if (bar == null) {
        bar =
            new ProgressBarBuilder()
                .setInitialMax(STEPS)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(200)
                .hideEta()
                .clearDisplayOnFinish()
                .build();
      }
      bar.setExtraMessage(step).stepTo(Math.round(STEPS * fraction));
    } else if (!step.equals(shown) && System.nanoTime() - startNanos > QUIET_NANOS) {
      shown = step;
      System.err.println(String.format(Locale.ROOT, "%3.0f%% %s", STEPS * fraction, step));
    }
  }

  @Override
  public synchronized void close() {
    if (bar != null) {
      bar.close();
    }
  }
}
