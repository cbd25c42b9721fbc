package org.imagobci.server.session;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.amplifier.Labels;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.io.xdf.XdfWriter;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies one stream's ring, and the notes that go with it, into one XDF file. The decoding thread
 * adds notes and never waits; one other thread does the writing.
 */
final class RecordingFile {
  private static final Logger LOG = LoggerFactory.getLogger(RecordingFile.class);
  private static final String SIGNAL_NAME = "Imago recording";
  private static final int CHUNK_FRAMES = 256;
  private static final int MAX_WAITING_NOTES = 20_000;

  /** Makes the file, once there is a sample to put in it. */
  interface Destination {
    SessionFolder.NewFile create() throws IOException;
  }

  private record Note(Track track, double time, byte[] text) {}

  private final StreamDescription stream;
  private final SampleRing ring;
  private final Map<String, String> about;
  private final Destination destination;
  private final Queue<Note> notes = new ConcurrentLinkedQueue<>();
  private final AtomicInteger waitingNotes = new AtomicInteger();
  private final Map<Track, Integer> trackIds = new EnumMap<>(Track.class);
  private final double[] frames;
  private final double[] times = new double[CHUNK_FRAMES];
  private final long start;
  private volatile long end = Long.MAX_VALUE;
  private volatile @Nullable Path file;
  private @Nullable XdfWriter writer;
  private int signalId;
  private long position;

  /**
   * Records from the ring's next frame on.
   *
   * @param about what the header says of the session
   */
  RecordingFile(
      StreamDescription stream,
      SampleRing ring,
      Map<String, String> about,
      Destination destination) {
    this.about = about;
    this.stream = stream;
    this.ring = ring;
    this.destination = destination;
    frames = new double[CHUNK_FRAMES * ring.width()];
    start = ring.written();
    position = start;
  }

  /** Queues UTF-8 text. While the disk lags far behind, decisions are dropped. */
  void note(Track track, double time, byte[] text) {
    int limit = track == Track.DECISIONS ? MAX_WAITING_NOTES : 2 * MAX_WAITING_NOTES;
    if (waitingNotes.get() < limit) {
      waitingNotes.incrementAndGet();
      notes.add(new Note(track, time, text));
    }
  }

  /** Takes no frame that comes after this call. */
  void stop() {
    end = ring.written();
  }

  /** How many values of signal it has been given. */
  long values() {
    return (ring.written() - start) * ring.width();
  }

  @Nullable Path file() {
    return file;
  }

  /** Hands all that has arrived to the operating system, where it survives this process. */
  void flush() throws IOException {
    long until = Math.min(ring.written(), end);
    if (writer == null && until == position) {
      return;
    }
    XdfWriter out = writer == null ? open() : writer;
    while (position < until) {
      int count =
          ring.read(position, (int) Math.min(CHUNK_FRAMES, until - position), frames, times);
      if (count == SampleRing.OVERWRITTEN) {
        long resumeAt = Math.min(until, ring.written() - ring.capacity() / 2);
        LOG.warn("The disk fell behind: {} samples are missing in {}.", resumeAt - position, file);
        position = resumeAt;
      } else {
        out.writeSamples(signalId, frames, times, count);
        position += count;
      }
    }
    for (Note note = notes.poll(); note != null; note = notes.poll()) {
      waitingNotes.decrementAndGet();
      String text = new String(note.text(), StandardCharsets.UTF_8);
      out.writeMarker(trackIds.getOrDefault(note.track(), 0), note.time(), text);
    }
    out.flush();
  }

  /** Writes the footers and releases the file. Frames not yet flushed are left out. */
  void close() throws IOException {
    XdfWriter out = writer;
    if (out != null) {
      out.close();
    }
  }

  private XdfWriter open() throws IOException {
    SessionFolder.NewFile created = destination.create();
    file = created.path();
    XdfWriter out = new XdfWriter(created.out());
    writer = out;
    // Under its own name, the stream would have its amplifier's scale applied again on reading.
    List<Channel> channels = stream.channels().stream().map(RecordingFile::asRecorded).toList();
    signalId = out.addSignal(SIGNAL_NAME, "EEG", stream.rateHz(), channels, about);
    for (Track track : Track.values()) {
      trackIds.put(track, out.addMarkers("Imago " + track.type(), track.type()));
    }
    return out;
  }

  /** A trigger's codes are among the markers already, so a reader must not decode it again. */
  private static Channel asRecorded(Channel channel) {
    return Labels.isTrigger(channel.label(), "")
        ? new Channel(channel.label() + " level", channel.unit(), false)
        : channel;
  }
}
