package org.imagobci.io.amplifier;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the texts of one marker stream into event codes, one for each event. */
public final class MarkerCleaner {
  private static final Pattern WHOLE_NUMBER = Pattern.compile("(-?\\d+)\\.0*");

  /** A little over two blocks of 16 samples at 256 Hz. */
  private static final double REPEAT_SECONDS = 0.15;

  private final boolean levels;
  private String previous = "";
  private double previousTime;

  /** For the markers that go with an amplifier of this profile. */
  public MarkerCleaner(Profile profile) {
    levels = profile == Profile.G_USBAMP || profile == Profile.G_HIAMP;
  }

  /** The text without padding, and {@code 2.000} as {@code 2}. */
  public static String code(String text) {
    Matcher number = WHOLE_NUMBER.matcher(text.strip());
    return number.matches() ? number.group(1) : text.strip();
  }

  /** A number as a code: 769, not 769.0. */
  public static String code(double number) {
    return number == (long) number ? Long.toString((long) number) : Double.toString(number);
  }

  /** The code, or null where the text is empty or only holds or releases a g.tec trigger. */
  public @Nullable String next(double timeSeconds, String text) {
    return next(timeSeconds, text, false);
  }

  /** The same, where 0 may cue a class. */
  public @Nullable String next(double timeSeconds, String text, boolean zeroIsCode) {
    String code = code(text);
    boolean held = code.equals(previous) && timeSeconds - previousTime < REPEAT_SECONDS;
    previous = code;
    previousTime = timeSeconds;
    return code.isEmpty() || (levels && (held || (code.equals("0") && !zeroIsCode))) ? null : code;
  }
}
