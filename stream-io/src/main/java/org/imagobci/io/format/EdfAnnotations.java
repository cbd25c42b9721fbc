package org.imagobci.io.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.imagobci.io.recording.Event;

/**
 * The annotation signals of EDF+. Each holds lists of onset, byte 21 and duration if any, then
 * texts that byte 20 separates, and a closing zero. A record's first list has an empty first text
 * and gives the record's start.
 */
final class EdfAnnotations {
  private record Slot(long at, int bytes) {}

  private final List<Slot> slots = new ArrayList<>();
  private final List<Event> events = new ArrayList<>();
  private double[] recordStarts = {};
  private int unreadable;

  void add(long offsetInRecord, long bytes) {
    if (bytes > 0) {
      int length = Limits.atMost(bytes, Limits.HEADER_BYTES, "bytes of annotations in a record");
      slots.add(new Slot(offsetInRecord, length));
    }
  }

  void read(BinaryFile file, long start, int records, RecordLayout layout, double rateHz)
      throws IOException {
    recordStarts = new double[slots.isEmpty() ? 0 : records];
    for (int record = 0; record < recordStarts.length; record++) {
      recordStarts[record] =
          record == 0 ? 0 : recordStarts[record - 1] + layout.runLength() / rateHz;
      boolean first = true;
      for (Slot slot : slots) {
        byte[] bytes = file.bytes(start + record * layout.recordBytes() + slot.at(), slot.bytes());
        for (String list : BinaryFile.text(bytes).split("\0+")) {
          if (!list.isBlank()) {
            readList(list.split("\24", -1), first, record);
            first = false;
          }
        }
      }
    }
  }

  private void readList(String[] fields, boolean first, int record) {
    String[] timing = fields[0].split("\25", -1);
    double onset = Numbers.eitherMark(timing[0].strip());
    if (Double.isNaN(onset) || fields.length < 2) {
      unreadable++;
      return;
    }
    if (first && fields[1].isEmpty()) {
      recordStarts[record] = onset;
    }
    double duration = timing.length > 1 ? Numbers.eitherMark(timing[1].strip()) : 0;
    for (int i = 1; i < fields.length; i++) {
      if (!fields[i].isBlank()) {
        events.add(new Event(onset, duration > 0 ? duration : 0, fields[i].strip()));
        Limits.atMost(events.size(), Limits.EVENTS, "events");
      }
    }
  }

  /** Only a file that calls itself discontinuous is trusted for the start of its later records. */
  void report(boolean discontinuous, int recordSamples, double rateHz, Findings findings) {
    if (unreadable > 0) {
      findings.warn("damaged annotations were skipped: " + unreadable);
    }

    double missingSeconds = 0;
    for (int i = 1; discontinuous && i < recordStarts.length; i++) {
      double gap = recordStarts[i] - recordStarts[i - 1] - recordSamples / rateHz;
      if (gap > 0.5 / rateHz) {

        missingSeconds += gap;
      }
    }
    if (missingSeconds == 0) {
      for (Event event : events) {
        double onset = event.onsetSeconds() - recordStarts[0];
        findings.event(new Event(onset, event.durationSeconds(), event.code()));
      }
      return;
    }
    findings.lost(missingSeconds * rateHz, (long) recordStarts.length * recordSamples);
    SampleTimes sampleTimes = new SampleTimes(recordStarts, recordSamples, rateHz, recordStarts[0]);
    for (Event event : events) {
      sampleTimes.place(event.onsetSeconds(), event.durationSeconds(), event.code(), 0, findings);
    }
  }
}
