package org.imagobci.io.lsl;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.util.Optional;
import java.util.OptionalDouble;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.Profiles;
import org.imagobci.io.amplifier.StreamFacts;

/**
 * Receives one outlet's samples, from the first pull on. liblsl's silent recovery is off, so a lost
 * outlet stays lost. One thread pulls; another may ask for the clock correction; neither may be at
 * work during {@link #close}.
 */
public final class Inlet implements AutoCloseable {
  /** What a pull returns once the outlet is gone. */
  public static final int LOST = -1;

  /** The most frames that one pull returns. */
  public static final int MOST_FRAMES = 1024;

  private static final int TIMEOUT_ERROR = -1;

  /** liblsl takes 16 bytes for each frame that its buffer could hold, when the inlet is made. */
  private static final int SIGNAL_BUFFER_FRAMES = 90_000;

  private static final int MARKER_BUFFER_FRAMES = 10_000;

  /** A player may run far ahead of real time. */
  private static final int PLAYED_BUFFER_FRAMES = 1_000_000;

  private static final int SHORTEST_BUFFER_SECONDS = 20;

  /** liblsl counts an irregular stream's buffer in hundreds of samples. */
  private static final int IRREGULAR_RATE_HZ = 100;

  private final Pointer handle;
  private final int width;
  private final Memory values;
  private final Memory stamps = new Memory((long) MOST_FRAMES * Double.BYTES);
  private final Memory error = new Memory(Integer.BYTES);

  public Inlet(Sighting outlet) {
    Lsl.require();
    StreamFacts facts = outlet.facts();
    width = facts.channelCount();
    if (width < 1 || width > Profiles.MOST_CHANNELS) {
      throw new ImagoException(
          "The stream '%s' has %s channels; Imago reads 1 to %s."
              .formatted(facts.name(), width, Profiles.MOST_CHANNELS));
    }
    values = new Memory((long) MOST_FRAMES * width * Double.BYTES);
    handle = outlet.createInlet(bufferSeconds(facts));
  }

  static int bufferSeconds(StreamFacts facts) {
    double rateHz = facts.rateHz() > 0 ? facts.rateHz() : IRREGULAR_RATE_HZ;
    if (facts.markers() || !facts.numeric()) {
      return (int) Math.ceil(MARKER_BUFFER_FRAMES / rateHz);
    }
    double frames =
        facts.played()
            ? PLAYED_BUFFER_FRAMES
            : Math.max(SIGNAL_BUFFER_FRAMES, SHORTEST_BUFFER_SECONDS * rateHz);
    return (int) Math.ceil(Math.min(frames, PLAYED_BUFFER_FRAMES) / rateHz);
  }

  /** The full description; empty if the outlet does not answer in time. */
  public Optional<StreamFacts> describe(double seconds) {
    Pointer info = LibLsl.lsl_get_fullinfo(handle, seconds, new int[1]);
    if (info == null) {
      return Optional.empty();
    }
    String xml = LibLsl.take(LibLsl.lsl_get_xml(info));
    LibLsl.lsl_destroy_streaminfo(info);
    return Optional.of(StreamFacts.parse(xml));
  }

  /** Subscribes ahead of the first pull. Returns whether the outlet agreed in time. */
  public boolean open(double seconds) {
    int[] code = new int[1];
    LibLsl.lsl_open_stream(handle, seconds, code);
    return code[0] == 0;
  }

  /**
   * What to add to a stamp to put it on this machine's clock; 0 where the clocks cannot be told
   * apart. The first call starts a measurement of about 0.3 s; later ones return at once.
   */
  public OptionalDouble clockCorrection(double seconds) {
    int[] code = new int[1];
    double[] uncertainty = new double[1];
    double correction =
        LibLsl.lsl_time_correction_ex(handle, new double[1], uncertainty, seconds, code);
    return code[0] != 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.abs(correction) <= uncertainty[0] ? 0 : correction);
  }

  /** How many frames are waiting. */
  public int waiting() {
    return LibLsl.lsl_samples_available(handle);
  }

  /**
   * Waits for one frame, then adds those that are already behind it. Any numeric format is read as
   * doubles. Allocates nothing.
   *
   * @param at the frame of the arrays to begin at
   * @return how many frames, at most {@code max}; 0 on a time-out; or {@link #LOST}
   */
  public int pull(double[] frames, double[] times, int at, int max, double seconds) {
    times[at] = LibLsl.lsl_pull_sample_d(handle, values, width, seconds, error);
    if (times[at] == 0) {
      return failed() ? LOST : 0;
    }
    values.read(0, frames, at * width, width);
    int room = Math.min(max, MOST_FRAMES) - 1;
    if (room == 0) {
      return 1;
    }
    // A chunk pull fetches the description, without a time-out, unless describe() has.
    int more =
        LibLsl.lsl_pull_chunk_d(handle, values, stamps, (long) room * width, room, 0, error)
            / width;
    values.read(0, frames, (at + 1) * width, more * width);
    stamps.read(0, times, at + 1, more);
    return 1 + more;
  }

  /**
   * Waits for one sample of a string stream, and puts as many of its channels as there is room for
   * in {@code text}, and its stamp in the first place of {@code time}.
   *
   * @return 1; 0 on a time-out; or {@link #LOST}
   */
  public int pull(String[] text, double[] time, double seconds) {
    values.clear((long) width * Long.BYTES);
    time[0] = LibLsl.lsl_pull_sample_str(handle, values, width, seconds, error);
    if (failed()) {
      return LOST;
    }
    // Some versions of liblsl hand over empty strings when the wait runs out, and some nothing.
    for (int channel = 0; channel < width; channel++) {
      Pointer string = values.getPointer((long) channel * Long.BYTES);
      if (string != null) {
        String value = LibLsl.take(string);
        if (channel < text.length) {
          text[channel] = value;
        }
      }
    }
    return time[0] == 0 ? 0 : 1;
  }

  @Override
  public void close() {
    LibLsl.lsl_destroy_inlet(handle);
    values.close();
    stamps.close();
    error.close();
  }

  private boolean failed() {
    return error.getInt(0) < TIMEOUT_ERROR;
  }
}
