package org.imagobci.calibration.evaluate;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.imagobci.core.decode.Decision;
import org.imagobci.core.signal.Quality;

/**
 * Writes the protocol's {@code decision} and {@code command} messages as UTF-8 JSON. It lies
 * between a sample and the socket, so the names are escaped once and the numbers are written digit
 * by digit. It serves one thread.
 */
public final class DecisionEncoder {
  private static final int DIGITS = 8;
  private static final long SCALE = 100_000_000L;
  private static final byte[] DECISION = ascii("{\"type\":\"decision\",\"seq\":");
  private static final byte[] COMMAND = ascii("{\"type\":\"command\",\"seq\":");
  private static final byte[] SAMPLE = ascii(",\"sample\":");
  private static final byte[] TIME = ascii(",\"time\":");
  private static final byte[] LABEL = ascii(",\"label\":");
  private static final byte[] PROBABILITIES = ascii(",\"probabilities\":");
  private static final byte[] EVIDENCE = ascii(",\"evidence\":");
  private static final byte[] UNCERTAINTY = ascii(",\"uncertainty\":");
  private static final byte[] CONFIDENCE = ascii(",\"confidence\":");
  private static final byte[] LATENCY = ascii(",\"latency_us\":");
  private static final byte[] LATE = ascii(",\"late\":true}");
  private static final byte[] ON_TIME = ascii(",\"late\":false}");
  private static final byte[][] QUALITIES =
      Arrays.stream(Quality.values())
          .map(each -> ascii(",\"quality\":\"" + each.word() + "\""))
          .toArray(byte[][]::new);

  private final byte[][] names;
  private final byte[] buffer;
  private int length;

  public DecisionEncoder(List<String> classes) {
    names =
        classes.stream()
            .map(
                name ->
                    ("\"" + new String(JsonStringEncoder.getInstance().quoteAsString(name)) + "\"")
                        .getBytes(StandardCharsets.UTF_8))
            .toArray(byte[][]::new);
    buffer = new byte[512 + Arrays.stream(names).mapToInt(name -> 3 * name.length + 64).sum()];
  }

  /** The {@code decision} message, where {@code time} is that of the window's last sample. */
  public byte[] decision(
      long seq, Decision decision, double time, long latencyMicros, boolean late) {
    length = 0;
    put(DECISION)
        .whole(seq)
        .put(SAMPLE)
        .whole(decision.sample())
        .put(TIME)
        .decimal(time)
        .put(LABEL)
        .put(names[decision.label()])
        .put(PROBABILITIES);
    for (int k = 0; k < names.length; k++) {
      key(k).decimal(decision.probability(k));
    }
    put('}').put(EVIDENCE);
    for (int k = 0; k < names.length; k++) {
      key(k).decimal(decision.evidence(k));
    }
    put('}');
    if (!Double.isNaN(decision.uncertainty())) {
      put(UNCERTAINTY).decimal(decision.uncertainty());
    }
    put(QUALITIES[decision.quality().ordinal()])
        .put(LATENCY)
        .whole(Math.max(0, latencyMicros))
        .put(late ? LATE : ON_TIME);
    return Arrays.copyOf(buffer, length);
  }

  /** The {@code command} message of a decision that fired. */
  public byte[] command(long seq, Decision decision) {
    length = 0;
    put(COMMAND)
        .whole(seq)
        .put(LABEL)
        .put(names[decision.command()])
        .put(CONFIDENCE)
        .decimal(decision.confidence())
        .put('}');
    return Arrays.copyOf(buffer, length);
  }

  private DecisionEncoder key(int label) {
    return put(label == 0 ? '{' : ',').put(names[label]).put(':');
  }

  private DecisionEncoder put(char character) {
    buffer[length++] = (byte) character;
    return this;
  }

  private DecisionEncoder put(byte[] bytes) {
    System.arraycopy(bytes, 0, buffer, length, bytes.length);
    length += bytes.length;
    return this;
  }

  private DecisionEncoder whole(long value) {
    int digits = 1;
    for (long rest = value / 10; rest > 0; rest /= 10) {
      digits++;
    }
    return digits(value, digits);
  }

  /**
   * Eight decimals, without trailing zeros. JSON has no NaN, so a time stamp that is no number
   * becomes 0.
   */
  private DecisionEncoder decimal(double value) {
    double size = Math.abs(value) < 1e18 ? Math.abs(value) : 0;
    long fraction = Math.round((size - (long) size) * SCALE);
    if (value < 0) {
      put('-');
    }
    whole((long) size + fraction / SCALE).put('.').digits(fraction % SCALE, DIGITS);
    while (buffer[length - 1] == '0' && buffer[length - 2] != '.') {
      length--;
    }
    return this;
  }

  private DecisionEncoder digits(long value, int count) {
    long rest = value;
    for (int i = count - 1; i >= 0; i--) {
      buffer[length + i] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
    length += count;
    return this;
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
