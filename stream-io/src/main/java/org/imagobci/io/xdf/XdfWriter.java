package org.imagobci.io.xdf;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.imagobci.io.recording.Channel;

/**
 * Writes XDF 1.0, from one thread. The output only ever receives whole chunks, so the file is
 * readable up to the last {@link #flush} whenever the process dies. All times are seconds on one
 * clock. After an {@link IOException}, nothing more is written.
 */
public final class XdfWriter implements Closeable, Flushable {
  private static final int FILE_HEADER = 1;
  private static final int STREAM_HEADER = 2;
  private static final int SAMPLES = 3;
  private static final int CLOCK_OFFSET = 4;
  private static final int BOUNDARY = 5;
  private static final int STREAM_FOOTER = 6;
  private static final byte[] BOUNDARY_MARK =
      HexFormat.of().parseHex("43A546DCCBF5410FB30ED5467383CBE4");
  private static final int MAX_PENDING_BYTES = 1 << 20;

  /** A write that is interrupted by a kill or a full disk ends on a multiple of this. */
  private static final int SECTOR_BYTES = 512;

  private static final class Stream {
    private final int id;
    private final int width;
    private final boolean text;
    private long count;
    private double firstTime;
    private double lastTime;

    Stream(int id, int width, boolean text) {
      this.id = id;
      this.width = width;
      this.text = text;
    }
  }

  private final OutputStream out;
  private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
  private final List<Stream> streams = new ArrayList<>();
  private long written;
  private boolean ended;

  public XdfWriter(OutputStream out) throws IOException {
    this.out = out;
    pending.writeBytes("XDF:".getBytes(StandardCharsets.US_ASCII));
    chunk(FILE_HEADER, document(element("version", "1.0") + element("writer", "Imago")));
  }

  /** Declares a float32 stream and returns its id. */
  public int addSignal(String name, String type, double rateHz, List<Channel> channels)
      throws IOException {
    return addSignal(name, type, rateHz, channels, Map.of());
  }

  /**
   * Declares a float32 stream and returns its id.
   *
   * @param session texts for its {@code desc/session}, by the names of their elements
   */
  public int addSignal(
      String name, String type, double rateHz, List<Channel> channels, Map<String, String> session)
      throws IOException {
    StringBuilder description = new StringBuilder("<channels>");
    for (Channel channel : channels) {
      boolean microvolts = channel.unit().equals(Channel.MICROVOLTS);
      description
          .append("<channel>")
          .append(element("label", channel.label()))
          .append(element("unit", microvolts ? "microvolts" : channel.unit()))
          .append(element("type", channel.eeg() ? "EEG" : "Misc"))
          .append("</channel>");
    }
    description.append("</channels>");
    if (!session.isEmpty()) {
      description.append("<session>");
      session.forEach((key, text) -> description.append(element(key, text)));
      description.append("</session>");
    }
    Stream stream = new Stream(streams.size() + 1, channels.size(), false);
    return add(stream, name, type, rateHz, description.toString());
  }

  /** Declares an irregular stream of strings and returns its id. */
  public int addMarkers(String name, String type) throws IOException {
    return add(new Stream(streams.size() + 1, 1, true), name, type, 0, "");
  }

  /** Adds {@code count} interleaved frames, each with its time. */
  public void writeSamples(int id, double[] frames, double[] times, int count) throws IOException {
    Stream stream = stream(id, false);
    if (count == 0) {
      return;
    }
    ByteBuffer content =
        samples(
            stream, count, count * (9 + Float.BYTES * stream.width), times[0], times[count - 1]);
    for (int frame = 0; frame < count; frame++) {
      content.put((byte) Double.BYTES).putDouble(times[frame]);
      for (int channel = 0; channel < stream.width; channel++) {
        content.putFloat((float) frames[frame * stream.width + channel]);
      }
    }
    chunk(SAMPLES, content.array());
  }

  public void writeMarker(int id, double time, String text) throws IOException {
    byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
    ByteBuffer content = samples(stream(id, true), 1, 14 + utf8.length, time, time);
    content.put((byte) Double.BYTES).putDouble(time);
    content.put((byte) Integer.BYTES).putInt(utf8.length).put(utf8);
    chunk(SAMPLES, content.array());
  }

  /** Hands everything so far to the output, ending with a mark that readers resume from. */
  @Override
  public void flush() throws IOException {
    if (pending.size() > 0) {
      chunk(BOUNDARY, BOUNDARY_MARK);
      drain();
    }
    out.flush();
  }

  /** Writes the streams' footers and closes the output. */
  @Override
  public void close() throws IOException {
    try (out) {
      if (!ended) {
        for (Stream stream : streams) {
          String footer =
              element("first_timestamp", stream.firstTime)
                  + element("last_timestamp", stream.lastTime)
                  + element("sample_count", stream.count);
          streamChunk(STREAM_FOOTER, stream, footer);
        }
        drain();
      }
    } finally {
      ended = true;
    }
  }

  private int add(Stream stream, String name, String type, double rateHz, String description)
      throws IOException {
    streams.add(stream);
    String header =
        element("name", name)
            + element("type", type)
            + element("channel_count", stream.width)
            + element("nominal_srate", rateHz)
            + element("channel_format", stream.text ? "string" : "float32")
            + ("<desc>" + description + "</desc>");
    streamChunk(STREAM_HEADER, stream, header);
    chunk(CLOCK_OFFSET, buffer(20).putInt(stream.id).putDouble(0).putDouble(0).array());
    flush();
    return stream.id;
  }

  private Stream stream(int id, boolean text) {
    if (id < 1 || id > streams.size() || streams.get(id - 1).text != text) {
      throw new IllegalArgumentException("no " + (text ? "marker" : "signal") + " stream " + id);
    }
    return streams.get(id - 1);
  }

  /** Begins the content of a samples chunk. */
  private ByteBuffer samples(Stream stream, int count, int bytes, double first, double last) {
    if (stream.count == 0) {
      stream.firstTime = first;
    }
    stream.count += count;
    stream.lastTime = last;
    return buffer(9 + bytes).putInt(stream.id).put((byte) Integer.BYTES).putInt(count);
  }

  private void streamChunk(int tag, Stream stream, String elements) throws IOException {
    byte[] xml = document(elements);
    chunk(tag, buffer(4 + xml.length).putInt(stream.id).put(xml).array());
  }

  private void chunk(int tag, byte[] content) throws IOException {
    if (ended) {
      throw new IOException("the recording has ended");
    }
    // pyxdf survives a cut anywhere in a samples chunk but in its two-byte tag. A wider length
    // field moves the tag off a sector boundary.
    int toBoundary = Math.floorMod(-(written + pending.size()), SECTOR_BYTES);
    ByteBuffer head = buffer(11);
    if (toBoundary == 5 || toBoundary == 6) {
      head.put((byte) Long.BYTES).putLong(2L + content.length);
    } else {
      head.put((byte) Integer.BYTES).putInt(2 + content.length);
    }
    head.putShort((short) tag);
    pending.write(head.array(), 0, head.position());
    pending.writeBytes(content);
    if (pending.size() >= MAX_PENDING_BYTES) {
      drain();
    }
  }

  private void drain() throws IOException {
    try {
      pending.writeTo(out);
      written += pending.size();
    } catch (IOException e) {
      ended = true;
      throw e;
    } finally {
      pending.reset();
    }
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] document(String elements) {
    return ("<?xml version=\"1.0\"?><info>" + elements + "</info>")
        .getBytes(StandardCharsets.UTF_8);
  }

  private static String element(String name, Object value) {
    String text =
        value
            .toString()
            .replaceAll("[\\x00-\\x1F\\uFFFE\\uFFFF]", " ")
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;");
    return "<" + name + ">" + text + "</" + name + ">";
  }
}
