package org.imagobci.io.amplifier;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a channel's label says, whoever spelt it. */
public final class Labels {
  private static final Pattern PREFIX =
      Pattern.compile("^(EEG|RAW(?=_[A-Z]{1,2}\\d))[\\s:_.-]*(?=[A-Z0-9])");
  private static final Pattern REFERENCE =
      Pattern.compile("(?<=[A-Z0-9])[\\s:_-]{1,3}(REF|LE|AR|AVG?|CAR|[AM][12]|A1A2|M1M2)$");
  private static final Pattern NUMBERED =
      Pattern.compile("(?:CH|CHAN|CHANNEL|EXG ?CHANNEL)?[\\s#_-]*0*(\\d+)");
  private static final Pattern SCALP =
      Pattern.compile("(FP|AF|F|FC|FT|C|T|CP|TP|P|PO|O|I)(Z|\\d{1,2})");
  private static final Pattern PLACE = Pattern.compile("[AFCTPOINM]{1,3}(Z|\\d{1,2}H?)");
  private static final Pattern TRIGGER =
      Pattern.compile(
          "(TRIG(GER)?S?|TRG|STATUS|STIM?|STIMULUS|EVENTS?|MARKERS?|MKR|DIGITAL ?(IOS?|IN(PUT)?))"
              + "[\\s_-]*(CHANNEL|MARKERS?|VALUEINT)?[\\s_-]*\\d*");
  private static final Pattern OTHER_BODY_SIGNAL =
      Pattern.compile("EOG|ECG|EKG|EMG|^[HV]EO|^(GSR|EDA|PPG|RESP|PLET|PULSE|SPO2|TEMP)");
  private static final Pattern HOUSEKEEPING =
      Pattern.compile(
          "COUNTER|BATTERY|QUALITY|VALIDATION|ANNOTATION|TIME[ _]?STAMP|IMPEDANCE|INTERPOLATE|MARKER"
              + "|RESISTANCE|HEADBAND|ELEMENTS|\\bAUX|RAW_?CQ|^(CQ|EQ|HSI|POW|PM|MOT)[._]"
              + "|(^|[\\s._])(DELTA|THETA|ALPHA|BETA|GAMMA)|^(BAT|VALID|HEART_RATE)$"
              + "|^(ACC|GYR|MAG|QUAT|AUX|MISC|ANALOG|DIGITAL|SAMPLE|PACKET|PACKAGE|ERG|OTHER)"
              + "|^(TIME|INDEX|EPOCH|CNT|COUNT|DT|RSSI|[XYZ]_DIR|EXG? ?\\d+)$");
  private static final Pattern EEG_TYPE = Pattern.compile("|EXG|DATA|SIGNAL|UNKNOWN|.*EEG.*");
  private static final Map<String, String> RENAMED =
      Map.of("T3", "T7", "T4", "T8", "T5", "P7", "T6", "P8");

  private Labels() {}

  /**
   * The form in which two spellings of one electrode are equal: {@code Fc5.} and {@code EEG
   * FC5-REF} give {@code FC5}, {@code T3} gives {@code T7}, and {@code Channel 03} gives {@code
   * CH3}.
   */
  public static String canonical(String label) {
    String text = upper(label).replaceAll("(?<![.\\s])[.\\s]+$", "");
    text = REFERENCE.matcher(PREFIX.matcher(text).replaceFirst("")).replaceFirst("");
    Matcher numbered = NUMBERED.matcher(text);
    return numbered.matches() ? "CH" + numbered.group(1) : RENAMED.getOrDefault(text, text);
  }

  /** The label of a channel that has none; positions count from 0. */
  public static String placeholder(int position) {
    return "Ch" + (position + 1);
  }

  /** Whether a label says nothing of where the electrode sat. */
  public static boolean isPlaceholder(String label) {
    return canonical(label).matches("|EEG|CH|CHANNEL|UNKNOWN|CH\\d+");
  }

  /**
   * Whether a channel carries EEG. The label outranks the type, which connectors often give to all
   * channels alike.
   *
   * @param type the declared type, or empty
   */
  public static boolean isEeg(String label, String type) {
    String name = canonical(label);
    if (isTrigger(label, type) || OTHER_BODY_SIGNAL.matcher(upper(type)).find()) {
      return false;
    }
    return SCALP.matcher(name).matches()
        || (EEG_TYPE.matcher(upper(type)).matches()
            && !OTHER_BODY_SIGNAL.matcher(name).find()
            && !HOUSEKEEPING.matcher(name).find());
  }

  /** Whether a label names a place on the head, by the 10-5 system. */
  static boolean isPlace(String label) {
    return PLACE.matcher(canonical(label)).matches();
  }

  /** Whether a channel carries event codes as levels; see {@link TriggerDecoder}. */
  public static boolean isTrigger(String label, String type) {
    return TRIGGER.matcher(upper(label)).matches() || TRIGGER.matcher(upper(type)).matches();
  }

  private static String upper(String text) {
    return text.strip().toUpperCase(Locale.ROOT);
  }
}
