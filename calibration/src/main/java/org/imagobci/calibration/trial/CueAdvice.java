package org.imagobci.calibration.trial;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells a user which markers were seen, and which flags would make classes of them. */
public final class CueAdvice {
  private static final int CODES_SHOWN = 12;
  private static final int LONGEST_SHOWN = 80;
  private static final Pattern PLAIN = Pattern.compile("[\\w.,:/=+-]+");

  /** What some shell would act on even between double quotes. */
  private static final Pattern ACTIVE = Pattern.compile("[\"$`\\\\!%\\p{Cc}\u201C-\u201E]+");

  private CueAdvice() {}

  /** The commonest markers with their counts, then flags to try for the first two classes. */
  public static String of(List<String> markers, List<String> classes) {
    List<String> names = classes.size() < 2 ? List.of("left", "right") : classes.subList(0, 2);
    Map<String, Long> counts = counts(markers);
    if (counts.isEmpty()) {
      return "There are no events. If each file is one trial, name the classes by file, as in "
          + flags(names, names.stream().map(name -> "file:*" + name + "*").toList())
          + ".";
    }
    List<String> codes = byWord(counts, names);
    if (!codes.isEmpty()) {
      return "The events are " + list(counts) + ". Try " + flags(names, codes) + ".";
    }
    codes = counts.keySet().equals(Set.of("1")) ? List.of("0", "1") : likeliestPair(counts);
    List<String> own =
        codes.stream().map(CueCodes::standardName).flatMap(Optional::stream).distinct().toList();
    return "The events are "
        + list(counts)
        + ". Name the cue of each class, as in "
        + (codes.isEmpty()
            ? "--classes left=T1,right=T2"
            : flags(own.size() == 2 ? own : names, codes))
        + ".";
  }

  static Map<String, Long> counts(List<String> markers) {
    return markers.stream()
        .collect(Collectors.groupingBy(code -> code, TreeMap::new, Collectors.counting()));
  }

  static String list(Map<String, Long> counts) {
    return commonest(counts).stream()
        .limit(CODES_SHOWN)
        .map(code -> shown(code) + " (" + counts.get(code) + ")")
        .collect(Collectors.joining(", ", "", counts.size() > CODES_SHOWN ? " and more" : ""));
  }

  static String shown(String code) {
    String line = code.length() > LONGEST_SHOWN ? code.substring(0, LONGEST_SHOWN) + "..." : code;
    return line.contains(",") ? "'" + line + "'" : line;
  }

  private static List<String> commonest(Map<String, Long> counts) {
    return counts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** For each class the one marker that holds its name, or a pattern for all that do. */
  private static List<String> byWord(Map<String, Long> counts, List<String> names) {
    List<List<String>> holders =
        names.stream()
            .map(name -> counts.keySet().stream().filter(code -> holds(code, name)).toList())
            .toList();
    if (holders.stream().anyMatch(List::isEmpty)
        || holders.get(0).stream().anyMatch(code -> holds(code, names.get(1)))) {
      return List.of();
    }
    return IntStream.range(0, 2)
        .mapToObj(
            i -> holders.get(i).size() == 1 ? holders.get(i).get(0) : "*" + names.get(i) + "*")
        .toList();
  }

  /** Cues come about equally often, and are spelt alike. */
  private static List<String> likeliestPair(Map<String, Long> counts) {
    List<String> codes =
        commonest(counts).stream()
            .filter(code -> !CueCodes.framesTrials(code) && code.length() <= LONGEST_SHOWN)
            .limit(CODES_SHOWN)
            .sorted()
            .toList();
    return codes.stream()
        .flatMap(
            one ->
                codes.stream()
                    .filter(other -> one.compareTo(other) < 0)
                    .map(other -> List.of(one, other)))
        .max(Comparator.comparingDouble(pair -> likeness(pair.get(0), pair.get(1), counts)))
        .orElse(List.of());
  }

  private static double likeness(String one, String other, Map<String, Long> counts) {
    double fewer = Math.min(counts.getOrDefault(one, 0L), counts.getOrDefault(other, 0L));
    double more = Math.max(counts.getOrDefault(one, 0L), counts.getOrDefault(other, 0L));
    return fewer / more * Math.log1p(fewer) * (one.length() == other.length() ? 1 : 0.7);
  }

  /** The flags as they can be pasted into any shell. */
  private static String flags(List<String> names, List<String> codes) {
    List<String> pairs =
        IntStream.range(0, 2).mapToObj(i -> names.get(i) + "=" + codes.get(i)).toList();
    if (codes.stream().allMatch(code -> code.matches("[\\w./+-]+"))) {
      return "--classes " + quoted(String.join(",", pairs));
    }
    return pairs.stream().map(pair -> "--class " + quoted(pair)).collect(Collectors.joining(" "));
  }

  private static String quoted(String text) {
    return PLAIN.matcher(text).matches() ? text : '"' + ACTIVE.matcher(text).replaceAll("*") + '"';
  }

  private static boolean holds(String code, String name) {
    return code.toLowerCase(Locale.ROOT).contains(name.toLowerCase(Locale.ROOT));
  }
}
