package org.imagobci.server.people;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/**
 * The trials of one exercise. A movement trial's first command makes it a hit or wrong; with none
 * it is a miss.
 *
 * @param restCommands the rest trials in which any command fired
 */
record TrialCounts(
    List<String> classes, int hits, int wrong, int misses, int restTrials, int restCommands) {
  private static final int MOST = 10_000_000;

  TrialCounts {
    classes = List.copyOf(classes);
    if (restCommands > restTrials
        || IntStream.of(hits, wrong, misses, restTrials, restCommands)
            .anyMatch(n -> n < 0 || n > MOST)) {
      throw new ImagoException("Its counts of trials are impossible.");
    }
  }

  static TrialCounts none(List<String> classes) {
    return new TrialCounts(classes, 0, 0, 0, 0, 0);
  }

  TrialCounts with(String cue, @Nullable String command) {
    int fired = command == null ? 0 : 1;
    if (cue.equals(Exercise.REST)) {
      return new TrialCounts(classes, hits, wrong, misses, restTrials + 1, restCommands + fired);
    }
    int hit = cue.equals(command) ? 1 : 0;
    return new TrialCounts(
        classes, hits + hit, wrong + fired - hit, misses + 1 - fired, restTrials, restCommands);
  }

  /** The movement trials. */
  int trials() {
    return hits + wrong + misses;
  }

  /** How many different commands there are. */
  int choices() {
    return (int) Math.max(1, classes.stream().filter(name -> !name.equals(Exercise.REST)).count());
  }

  /**
   * The hit rate that needs no control: of commands as frequent as in the rest trials, or of the
   * commands that did fire had each been a guess, whichever is higher. NaN if neither is known.
   */
  double chance() {
    double resting = (double) restCommands / restTrials / choices();
    double guessing = choices() == 1 ? Double.NaN : (double) (hits + wrong) / trials() / choices();
    return DoubleStream.of(resting, guessing).filter(Double::isFinite).max().orElse(Double.NaN);
  }
}
