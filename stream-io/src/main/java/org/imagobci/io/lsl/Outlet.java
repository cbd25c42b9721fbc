package org.imagobci.io.lsl;

import static org.imagobci.io.lsl.LibLsl.cString;

import com.sun.jna.Pointer;
import com.sun.jna.StringArray;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.StreamFacts;

/**
 * Publishes a stream. Any thread may use it; pushes do not wait, and do nothing once it is closed.
 */
public final class Outlet implements AutoCloseable {
  /** In the order of liblsl's {@code lsl_channel_format_t}. */
  private static final List<String> FORMATS =
      List.of("undefined", "float32", "double64", "string", "int32", "int16", "int8", "int64");

  private static final int BUFFER_SECONDS = 360;

  private final Pointer handle;
  private final int width;
  private boolean closed;

  public Outlet(StreamFacts stream) {
    Lsl.require();
    width = stream.channelCount();
    int format = FORMATS.indexOf(stream.format());
    if (stream.name().isBlank() || width < 1 || format < 1 || !(stream.rateHz() >= 0)) {
      throw new ImagoException("An LSL stream needs a name, a channel, a format and a rate.");
    }
    Pointer info =
        LibLsl.lsl_create_streaminfo(
            cString(stream.name()),
            cString(stream.type()),
            width,
            stream.rateHz(),
            format,
            cString(stream.sourceId()));
    describe(stream, LibLsl.lsl_get_desc(info));
    Pointer created = LibLsl.lsl_create_outlet(info, 0, BUFFER_SECONDS);
    LibLsl.lsl_destroy_streaminfo(info);
    if (created == null) {
      throw new ImagoException(
          "liblsl cannot publish '"
              + stream.name()
              + "'. Check that its ports, from 16572, are free.");
    }
    handle = created;
  }

  /** Sends frames of a numeric stream. A time of 0 stands for the present. */
  public synchronized void push(double[] frames, double[] times, int count) {
    Objects.checkFromIndexSize(0, count * width, frames.length);
    Objects.checkFromIndexSize(0, count, times.length);
    if (!closed && count > 0) {
      LibLsl.lsl_push_chunk_dtn(handle, frames, (long) count * width, times);
    }
  }

  /** Sends one sample of a stream of single texts. A time of 0 stands for the present. */
  public synchronized void push(String text, double time) {
    push(List.of(text), time);
  }

  /** Sends one sample of a stream of texts, one for each channel. */
  public synchronized void push(List<String> sample, double time) {
    if (width != sample.size()) {
      throw new IllegalStateException(sample.size() + " texts for " + width + " channels");
    }
    if (!closed) {
      try (StringArray texts = new StringArray(sample.toArray(String[]::new), "UTF-8")) {
        LibLsl.lsl_push_sample_strt(handle, texts, time);
      }
    }
  }

  /** Waits until an inlet has subscribed, and says whether one has. Pushes wait meanwhile. */
  public synchronized boolean awaitConsumer(double seconds) {
    return !closed && LibLsl.lsl_wait_for_consumers(handle, seconds) == 1;
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      LibLsl.lsl_destroy_outlet(handle);
    }
  }

  private static void describe(StreamFacts stream, Pointer description) {
    for (Map<String, String> fields : stream.channels()) {
      Pointer channel = LibLsl.lsl_append_child(child(description, "channels"), cString("channel"));
      fields.forEach((path, text) -> append(channel, path, text));
    }
    stream.details().forEach((path, text) -> append(description, path, text));
  }

  private static void append(Pointer parent, String path, String text) {
    int slash = path.indexOf('/');
    if (slash < 0) {
      LibLsl.lsl_append_child_value(parent, cString(path), cString(text));
    } else {
      append(child(parent, path.substring(0, slash)), path.substring(slash + 1), text);
    }
  }

  private static Pointer child(Pointer parent, String name) {
    Pointer existing = LibLsl.lsl_child(parent, cString(name));
    return existing != null ? existing : LibLsl.lsl_append_child(parent, cString(name));
  }
}
