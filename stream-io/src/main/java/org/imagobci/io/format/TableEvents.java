package org.imagobci.io.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.imagobci.io.recording.Event;

/**
 * The events of one column. An event begins where the cell changes to something that is not empty,
 * nor zero unless a class is named so. A code may be written once or on every row of its trial.
 */
final class TableEvents {
  /** A code held for less is a trigger pulse, whose length says nothing of the trial's. */
  private static final double SHORTEST_SPAN_SECONDS = 1;

  private static final Set<String> IDLE = Set.of("", "-");

  /** Counted in rows, plus a delay and duration in seconds where the file gives them. */
  private static final class Span {
    private final int row;
    private final double delaySeconds;
    private final double durationSeconds;
    private final String code;
    private int rows = 1;

    Span(int row, double delaySeconds, double durationSeconds, String code) {
      this.row = row;
      this.delaySeconds = delaySeconds;
      this.durationSeconds = durationSeconds;
      this.code = code;
    }
  }

  private final List<Span> spans = new ArrayList<>();
  private final char decimalMark;
  private final boolean zeroIsCode;
  private String previousCell = "";
  private String previousCode = "";

  TableEvents(char decimalMark, boolean zeroIsCode) {
    this.zeroIsCode = zeroIsCode;
    this.decimalMark = decimalMark;
  }

  void add(int row, String cell, String duration) {
    String code = cell.equals(previousCell) ? previousCode : code(cell);
    if (!IDLE.contains(code) && (zeroIsCode || !code.equals("0"))) {
      if (code.equals(previousCode)) {
        spans.get(spans.size() - 1).rows++;
      } else {
        add(new Span(row, 0, Numbers.parse(duration, decimalMark), code));
      }
    }
    previousCell = cell;
    previousCode = code;
  }

  /** OpenViBE lists a row's events with colons between them, each with its own date. */
  void addDated(int row, double rowSeconds, String codes, String dates, String durations) {
    String[] code = codes.split(":");
    String[] date = dates.split(":");
    String[] duration = durations.split(":");
    for (int i = 0; i < code.length; i++) {
      double delay = i < date.length ? Numbers.eitherMark(date[i]) - rowSeconds : 0;
      double length = i < duration.length ? Numbers.eitherMark(duration[i]) : 0;
      if (!code[i].isBlank()) {
        add(new Span(row, Double.isNaN(delay) ? 0 : delay, length, code(code[i].strip())));
      }
    }
  }

  void report(double rateHz, Findings findings) {
    for (Span span : spans) {
      double held = span.rows / rateHz;
      double duration = span.rows > 1 && held >= SHORTEST_SPAN_SECONDS ? held : 0;
      findings.event(
          new Event(
              span.row / rateHz + span.delaySeconds,
              span.durationSeconds > 0 ? span.durationSeconds : duration,
              span.code));
    }
  }

  private void add(Span span) {
    spans.add(span);
    Limits.atMost(spans.size(), Limits.EVENTS, "events");
  }

  private String code(String cell) {
    double number = Numbers.parse(cell, decimalMark);
    return Double.isNaN(number) ? (Numbers.isMissing(cell) ? "" : cell) : Numbers.plain(number);
  }
}
