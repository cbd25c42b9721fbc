package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.imagobci.core.ImagoException;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;

/** Neuroscan's continuous files: a setup block, one block an electrode, samples, then events. */
final class CntReader {
  private static final int SETUP_BYTES = 900;
  private static final int ELECTRODE_BYTES = 75;
  private static final int EVENT_HEAD_BYTES = 9;
  private static final double COUNTS_PER_SENSITIVITY = 204.8;
  private static final int PROBE_BYTES = 1 << 20;

  private CntReader() {}

  static boolean matches(String head) {
    return head.startsWith("Version ") && head.lastIndexOf('\0', 20) > 0;
  }

  static Contents read(Path path) throws IOException {
    if (Companions.name(path).matches("(?i).*\\.(avg|eeg)")) {
      throw new ImagoException("it holds Neuroscan epochs or averages; name the continuous .cnt");
    }
    try (BinaryFile file = new BinaryFile(path)) {
      ByteBuffer setup = file.at(0, SETUP_BYTES);
      int channels = Limits.channels(setup.getChar(370));
      double rateHz = Limits.rate(setup.getChar(376));
      List<StoredChannel> signals =
          signals(file.at(SETUP_BYTES, ELECTRODE_BYTES * channels), channels);
      long start = SETUP_BYTES + (long) ELECTRODE_BYTES * channels;
      long table = Integer.toUnsignedLong(setup.getInt(886));
      boolean whole = table > start && table <= file.size();
      long bytes = (whole ? table : file.size()) - start;
      int runBytes = Math.max(setup.getInt(894), 1);

      Findings findings = new Findings();
      long declared = setup.getInt(864);
      long narrowBytes = 2 * declared * channels;
      boolean wide = false;
      if (table - start != narrowBytes) {
        boolean twice = table - start == 2 * narrowBytes;
        long probed = Math.min(declared > 0 ? Math.min(narrowBytes, bytes) : bytes, PROBE_BYTES);
        wide = twice || looksWide(file.at(start, (int) probed), runBytes > 4 ? 1 : channels);
        if (!twice) {
          findings.warn(
              "it does not state its sample width; the values show " + (wide ? 32 : 16) + " bits");
        }
      }
      SampleType type = wide ? SampleType.INT32 : SampleType.INT16;
      int runLength = Math.max(runBytes / type.bytes(), 1);
      RecordLayout layout = RecordLayout.uniform(signals, type, runLength, ByteOrder.LITTLE_ENDIAN);
      List<Event> events = new ArrayList<>();
      if (!whole || !readEvents(file, table, start, channels * type.bytes(), rateHz, events)) {
        findings.cutShort("its table of events is missing or incomplete");
      }
      events.forEach(findings::event);
      long records = bytes / layout.recordBytes();
      long stated = (declared + runLength - 1) / runLength;
      if (stated > 0 && stated < records) {
        // Some writers state a wrong length, and events beyond it show that.
        boolean wrong =
            events.stream().anyMatch(event -> event.onsetSeconds() * rateHz > declared + 1);
        findings.warn(
            "it declares "
                + declared
                + (wrong
                    ? " samples, but has events beyond them; all that it holds was read"
                    : " samples; the bytes that follow them were left out"));
        records = wrong ? records : stated;
      }
      float[][] rows = layout.read(file, start, records);
      return new Contents("Neuroscan CNT", rateHz, layout.channels(), rows, findings);
    }
  }

  private static List<StoredChannel> signals(ByteBuffer electrodes, int count) {
    List<StoredChannel> signals = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int at = ELECTRODE_BYTES * i;
      // microvolts = (count - baseline) * sensitivity * calibration / 204.8
      double gain =
          (double) electrodes.getFloat(at + 59)
              * electrodes.getFloat(at + 71)
              / COUNTS_PER_SENSITIVITY;
      double offset = -gain * electrodes.getShort(at + 47);
      signals.add(
          StoredChannel.of(
              i, BinaryFile.text(electrodes, at, 10), Channel.MICROVOLTS, gain, offset));
    }
    return signals;
  }

  /**
   * In 32-bit samples, every channel's low half changes far more from one sample to the next than
   * its high half. In 16-bit samples those halves are neighbouring channels, and change alike.
   */
  private static boolean looksWide(ByteBuffer probe, int channels) {
    double[] change = new double[2 * channels];
    int words = probe.limit() / 2;
    for (int i = change.length; i < words; i++) {
      int step = probe.getShort(2 * i) - probe.getShort(2 * (i - change.length));
      change[i % change.length] += Math.abs((short) step);
    }
    int live = 0;
    int lopsided = 0;
    for (int low = 0; low < change.length; low += 2) {
      live += change[low] + change[low + 1] > 0 ? 1 : 0;
      lopsided += change[low] > 3 * change[low + 1] ? 1 : 0;
    }
    return lopsided > 0.75 * live;
  }

  /** Returns whether the table was whole. */
  private static boolean readEvents(
      BinaryFile file, long table, long start, int frameBytes, double rateHz, List<Event> events)
      throws IOException {
    long room = file.size() - table - EVENT_HEAD_BYTES;
    if (room < 0) {
      return false;
    }
    ByteBuffer head = file.at(table, EVENT_HEAD_BYTES);
    int kind = head.get(0);
    long length = Integer.toUnsignedLong(head.getInt(1));
    if (kind < 1 || kind > 3) {
      return false;
    }
    int entryBytes = kind == 1 ? 8 : 19;
    for (long at = 0; at + entryBytes <= Math.min(length, room); at += entryBytes) {
      ByteBuffer entry = file.at(table + EVENT_HEAD_BYTES + at, entryBytes);
      long position = Integer.toUnsignedLong(entry.getInt(4));
      // Type 3 gives the sample's number; the others give the offset at which the sample ends.
      long sample = kind == 3 ? position : Math.max((position - start) / frameBytes - 1, 0);
      int stimulus = entry.getChar(0);
      int key = entry.get(2) & 0xFF;
      int button = entry.get(3) & 0x0F;
      if (stimulus != 0 || key != 0 || button != 0) {
        String response = button != 0 ? "button " + button : "key " + key;
        events.add(new Event(sample / rateHz, 0, stimulus != 0 ? "" + stimulus : response));
        Limits.atMost(events.size(), Limits.EVENTS, "events");
      }
    }
    return length <= room;
  }
}
