package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.imagobci.io.recording.Event;

/** GDF's event table: all positions, then all types, and in mode 3 all channels and durations. */
final class GdfEvents {
  private static final int DESCRIPTIONS_TAG = 1;
  private static final String TRIAL_START = "768";

  private final double version;

  /** The names of the file's own event types, which count from 1. */
  private final List<String> names = new ArrayList<>();

  /** The header's last part is a list of one-byte tag, three-byte length and value. */
  GdfEvents(double version, ByteBuffer tags) {
    this.version = version;
    int at = 0;
    while (version >= 2 && at + 4 <= tags.limit() && tags.get(at) != 0) {
      int length = (int) Math.min(SampleType.UINT24.get(tags, at + 1), tags.limit() - at - 4);
      if (tags.get(at) == DESCRIPTIONS_TAG) {
        byte[] value = new byte[length];
        tags.get(at + 4, value);
        String text = BinaryFile.text(value);
        names.addAll(List.of(text.substring(text.startsWith("\0") ? 1 : 0).split("\0", 256)));
        break;
      }
      at += 4 + length;
    }
  }

  void read(BinaryFile file, long start, double signalHz, Findings findings) throws IOException {
    if (file.size() - start < 8) {
      return;
    }
    ByteBuffer head = file.at(start, 8);
    int mode = head.get(0);
    boolean countFirst = version >= 1.94;
    double small = SampleType.UINT24.get(head, 1);
    long stated = (long) (countFirst ? small : SampleType.UINT32.get(head, 4));
    double rateHz = countFirst ? head.getFloat(4) : small;
    // A float32 cannot hold every rate that the signal may have.
    if (!(rateHz >= 1 && rateHz <= Limits.RATE_HZ) || rateHz == (float) signalHz) {
      rateHz = signalHz;
    }
    boolean durations = (mode & 2) != 0;
    int entryBytes = durations ? 12 : 6;
    if (stated * entryBytes > file.size() - start - 8 || (stated > 0 && (mode & ~6) != 1)) {
      findings.warn("its table of events is cut short or damaged, and was left out");
      return;
    }
    int count = Limits.atMost(stated, Limits.EVENTS, "events");
    ByteBuffer table = file.at(start + 8, count * entryBytes);
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double position = Math.max(SampleType.UINT32.get(table, 4 * i) - 1, 0);
      double length = durations ? SampleType.UINT32.get(table, 8 * count + 4 * i) : 0;
      String code = code(table.getChar(4 * count + 2 * i));
      events.add(new Event(position / rateHz, length > 1 ? length / rateHz : 0, code));
    }
    events.sort(Comparator.comparingDouble(Event::onsetSeconds));
    report(events, findings);
  }

  private String code(int type) {
    boolean named = type >= 1 && type <= Math.min(names.size(), 255);
    return named && !names.get(type - 1).isBlank()
        ? names.get(type - 1).strip()
        : Integer.toString(type);
  }

  /**
   * In the Graz recordings a cue's duration is how long the arrow was shown, while the imagery goes
   * on until the trial ends. So a cue lasts to the end of the trial that it is in.
   */
  private static void report(List<Event> events, Findings findings) {
    double trialEnd = Double.NEGATIVE_INFINITY;
    for (Event event : events) {
      if (event.code().equals(TRIAL_START)) {
        trialEnd = event.onsetSeconds() + event.durationSeconds();
      }
      double duration = event.durationSeconds();
      if (TrueLabels.isCue(event) && duration > 0) {
        duration = Math.max(duration, trialEnd - event.onsetSeconds());
      }
      findings.event(event, new Event(event.onsetSeconds(), duration, event.code()));
    }
  }
}
