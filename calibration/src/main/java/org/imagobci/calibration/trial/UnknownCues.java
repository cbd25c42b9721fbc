package org.imagobci.calibration.trial;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.imagobci.core.decode.TrialRules;

/** Reports markers that may be cues, but cue none of a model's classes. It serves one thread. */
public final class UnknownCues {
  private static final int MOST_REPORTED = 5;

  private final TrialRules rules;
  private final Set<String> reported = new HashSet<>();

  /** For markers as they come. */
  public UnknownCues(TrialRules rules) {
    this.rules = rules;
  }

  /** One warning for all such markers of a recording. */
  public static Optional<String> among(List<String> markers, TrialRules rules) {
    Map<String, Long> counts = CueAdvice.counts(markers);
    counts.keySet().removeIf(code -> !isUnknown(code, rules));
    return counts.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "These markers cue none of the model's classes, and start no trial: "
                + CueAdvice.list(counts)
                + ".");
  }

  /** One warning for the markers that fit the patterns of more than one class. */
  public static Optional<String> ambiguous(List<String> markers, TrialRules rules) {
    Map<String, Long> counts = CueAdvice.counts(markers);
    counts
        .keySet()
        .removeIf(
            code ->
                CueCodes.classOf(rules, code) >= 0
                    || CueCodes.classesByPattern(rules, code).size() < 2);
    return counts.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "These markers fit the patterns of several classes, and start no trial: "
                + CueAdvice.list(counts)
                + ".");
  }

  /** A warning the first time that a marker comes, for the first few kinds. */
  public Optional<String> next(String code) {
    if (reported.size() == MOST_REPORTED || !isUnknown(code, rules) || !reported.add(code)) {
      return Optional.empty();
    }
    return Optional.of(
        "The marker %s cues none of the model's classes (%s), and starts no trial."
            .formatted(CueAdvice.shown(code), String.join(", ", rules.classes())));
  }

  private static boolean isUnknown(String code, TrialRules rules) {
    return CueCodes.classOf(rules, code) < 0 && !CueCodes.framesTrials(code);
  }
}
