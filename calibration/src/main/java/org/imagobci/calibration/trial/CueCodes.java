package org.imagobci.calibration.trial;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.TrialRules;
import org.jspecify.annotations.Nullable;

/** Reads cue codes, however they are spelt, and works out a recording's classes from them. */
public final class CueCodes {
  static final String TRIAL_START = "768";
  static final String UNKNOWN_CUE = "783";
  static final String REJECTED = "1023";

  /** The marker that ends a trial. */
  public static final String TRIAL_END = "800";

  private static final List<String> KNOWN_CLASSES =
      List.of("left", "right", "feet", "tongue", "down", "up");
  private static final List<String> KNOWN_CODES = List.of("769", "770", "771", "772", "774", "780");
  private static final Map<String, String> SPELLINGS =
      Map.of("start_of_trial", TRIAL_START, "end_of_trial", TRIAL_END, "trial-end", TRIAL_END);
  private static final Pattern HAND = Pattern.compile("(left|right)[ _-]?hand");
  private static final Pattern FEET = Pattern.compile("foot|both[ _-]?feet");
  private static final Pattern NUMBER =
      Pattern.compile("(?:(?:stimulus[/,])?s *)?([+-]?\\d{1,18}(?:\\.\\d{0,30})?)");

  /**
   * GDF's and OpenViBE's codes for the steps around a cue, for runs and for eye movements, and
   * words for the same.
   */
  private static final Pattern FRAME =
      Pattern.compile(
          "0|27[67]|768|78[156]|800|89[78]|1010|1023|107[2789]|108[01]|3276[69]|3277\\d|33282"
              + "|boundary|new segment.*|.*(fixation|cross|beep|feedback).*"
              + "|(ovtk_stimulationid_)?(trial|run|block|session|experiment|baseline|segment)"
              + "[ _-]?(start|begin|end|stop)(s|ed|ped)?|end_of_session");

  private CueCodes() {}

  /**
   * One spelling for each code: {@code 769}, {@code 769.0}, {@code OVTK_GDF_Left} and {@code left}
   * all give {@code 769}.
   */
  public static String canonical(String code) {
    String text = code.strip().toLowerCase(Locale.ROOT).replaceFirst("^ovtk_gdf_", "");
    Matcher number = NUMBER.matcher(text);
    if (number.matches()) {
      return new BigDecimal(number.group(1)).stripTrailingZeros().toPlainString();
    }
    Matcher hand = HAND.matcher(text);
    String word = hand.matches() ? hand.group(1) : FEET.matcher(text).matches() ? "feet" : text;
    int known = KNOWN_CLASSES.indexOf(word);
    return known >= 0 ? KNOWN_CODES.get(known) : SPELLINGS.getOrDefault(text, text);
  }

  /** The marker to record for a class: its standard code where it has one, else its name. */
  public static String markerFor(String className) {
    int known = KNOWN_CLASSES.indexOf(className);
    return known >= 0 ? KNOWN_CODES.get(known) : className;
  }

  /**
   * The class that a marker cues under these rules, or -1. A class's own name always cues it. A
   * text that fits the patterns of two classes cues neither.
   */
  public static int classOf(TrialRules rules, String code) {
    String wanted = canonical(code);
    for (Map.Entry<String, String> cue : rules.codes().entrySet()) {
      if (canonical(cue.getKey()).equals(wanted)) {
        return rules.classes().indexOf(cue.getValue());
      }
    }
    int named = rules.classes().stream().map(CueCodes::canonical).toList().indexOf(wanted);
    if (named >= 0 || wanted.equals(TRIAL_END)) {
      return named;
    }
    List<String> fitting = classesByPattern(rules, code);
    return fitting.size() == 1 ? rules.classes().indexOf(fitting.get(0)) : -1;
  }

  static List<String> classesByPattern(TrialRules rules, String text) {
    return rules.codes().entrySet().stream()
        .filter(cue -> CuePatterns.takesText(cue.getKey(), text))
        .map(Map.Entry::getValue)
        .distinct()
        .toList();
  }

  /** Whether a marker is one of those that commonly stand around cues, and ask for nothing. */
  static boolean framesTrials(String code) {
    return FRAME.matcher(canonical(code)).matches();
  }

  /** The class that a marker names by itself, such as {@code left} or {@code rest}. */
  static Optional<String> standardName(String code) {
    String text = canonical(code);
    int known = KNOWN_CODES.indexOf(text);
    return known >= 0
        ? Optional.of(KNOWN_CLASSES.get(known))
        : Optional.of(text).filter("rest"::equals);
  }

  /** Whether 0 is among these codes, and so is a cue and not a trigger's release. */
  public static boolean namesZero(Map<String, String> codes) {
    return codes.keySet().stream().map(CueCodes::canonical).anyMatch("0"::equals);
  }

  /** Whether a marker asks for imagery of any standard class. */
  static boolean isStandardCue(String canonical) {
    return KNOWN_CODES.contains(canonical) || canonical.equals(UNKNOWN_CUE);
  }

  /**
   * Rules from a list such as {@code left=T1,right=T2}. A class may be named twice, and a bare name
   * is its own code.
   */
  public static TrialRules parse(String classes, double fromSeconds, double toSeconds) {
    return rules(codes(classes, List.of()), fromSeconds, toSeconds);
  }

  /** Rules for the classes of these codes, in their order. */
  public static TrialRules rules(Map<String, String> codes, double fromSeconds, double toSeconds) {
    return new TrialRules(
        codes.values().stream().distinct().toList(), codes, fromSeconds, toSeconds);
  }

  /**
   * The class of each code, in the order given.
   *
   * @param list as {@link #parse} takes it, or null
   * @param singles each {@code NAME=TEXT}, where the text may hold commas and equals signs
   */
  public static Map<String, String> codes(@Nullable String list, List<String> singles) {
    Map<String, String> codes = new LinkedHashMap<>();
    for (String pair : list == null ? new String[0] : list.split(",", -1)) {
      add(pair, pair.lastIndexOf('='), codes);
    }
    singles.forEach(pair -> add(pair, pair.indexOf('='), codes));
    return codes;
  }

  private static void add(String pair, int equals, Map<String, String> codes) {
    String code = pair.substring(equals + 1).strip();
    String name = equals < 0 ? code : pair.substring(0, equals).strip();
    if (name.isEmpty() || code.isEmpty()) {
      throw new ImagoException(
          "Classes are given as NAME=CODE, as in left=T1,right=T2; found '" + pair + "'.");
    }
    if (codes.keySet().stream().map(CueCodes::canonical).anyMatch(canonical(code)::equals)) {
      throw new ImagoException(
          "The code '"
              + code
              + "' is given twice; a code cues one class."
              + " For codes that hold commas, give --class NAME=TEXT once for each.");
    }
    codes.put(code, name);
  }

  /** Rules for the standard cues among these markers. */
  public static TrialRules discover(List<String> markers, double fromSeconds, double toSeconds) {
    Set<String> found = markers.stream().map(CueCodes::canonical).collect(Collectors.toSet());
    Map<String, String> codes = new LinkedHashMap<>();
    for (int i = 0; i < KNOWN_CODES.size(); i++) {
      if (found.contains(KNOWN_CODES.get(i))) {
        codes.put(KNOWN_CODES.get(i), KNOWN_CLASSES.get(i));
      }
    }
    if (codes.size() < 2) {
      String known =
          codes.isEmpty()
              ? "no known cue"
              : "known cues for only one class, " + codes.values().iterator().next();
      throw new ImagoException("Found " + known + ". " + describe(markers));
    }
    return new TrialRules(List.copyOf(codes.values()), codes, fromSeconds, toSeconds);
  }

  /** Sentences that list the commonest markers with their counts, and suggest flags for them. */
  public static String describe(List<String> markers) {
    return CueAdvice.of(markers, List.of());
  }
}
