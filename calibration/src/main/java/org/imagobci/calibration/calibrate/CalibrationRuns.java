package org.imagobci.calibration.calibrate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.imagobci.calibration.screen.ChannelScreen;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.Timeline;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.calibration.trial.UnknownCues;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.signal.Montage;
import org.imagobci.io.amplifier.Binding;
import org.imagobci.io.amplifier.Labels;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;

/**
 * The recordings of one calibration, bound to the good channels that they share.
 *
 * @param names what to call each run in a message
 */
record CalibrationRuns(
    List<String> names,
    List<Run> runs,
    TrialRules rules,
    ChannelChoice channels,
    List<String> warnings) {
  private static final int WARNINGS_IN_AN_ERROR = 10;

  static CalibrationRuns of(
      List<String> names, List<Recording> recordings, CalibrationOptions options) {
    TrialRules rules = rules(names, recordings, options);
    List<String> labels = eegLabels(recordings.get(0));
    if (labels.isEmpty()) {
      throw new ImagoException(
          names.get(0) + " has no EEG channel. Look at it with imago inspect.");
    }
    double rateHz =
        options.rateHz != null
            ? options.rateHz
            : recordings.stream().mapToDouble(Recording::rateHz).min().orElseThrow();
    ChannelChoice channels = ChannelChoice.of(labels, options.channels, rateHz);
    for (int i = 1; i < recordings.size() && options.channels.isEmpty(); i++) {
      channels = channels.without(absent(channels.montage(), recordings.get(i), names.get(i)));
    }
    CalibrationRuns unscreened = bind(names, recordings, rules, channels);
    List<Run> withTrials = unscreened.runs.stream().filter(run -> !run.trials().isEmpty()).toList();
    return bind(names, recordings, rules, channels.without(ChannelScreen.ofRuns(withTrials)));
  }

  Montage montage() {
    return channels.montage();
  }

  /** The same trials, with another span after the cue. */
  CalibrationRuns withSpan(double fromSeconds, double toSeconds) {
    TrialRules other = new TrialRules(rules.classes(), rules.codes(), fromSeconds, toSeconds);
    return new CalibrationRuns(names, runs, other, channels, warnings);
  }

  private static CalibrationRuns bind(
      List<String> names, List<Recording> recordings, TrialRules rules, ChannelChoice channels) {
    List<Run> runs = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < recordings.size(); i++) {
      Recording recording = recordings.get(i);
      String prefix = names.get(i) + ": ";
      Binding binding;
      try {
        binding = Binding.of(channels.montage(), recording);
      } catch (ImagoException e) {
        throw new ImagoException(
            names.get(i) + " does not fit " + names.get(0) + ". " + e.getMessage(), e);
      }
      runs.add(Run.of(recording, binding.input(), rules));
      recording.warnings().forEach(warning -> warnings.add(prefix + warning));
      binding.warnings().forEach(warning -> warnings.add(prefix + warning));
      if (runs.get(i).trials().isEmpty()) {
        warnings.add(prefix + "It holds no trial of these classes, and serves as rest only.");
      }
    }
    UnknownCues.ambiguous(markers(recordings), rules).ifPresent(warnings::add);
    return new CalibrationRuns(names, runs, rules, channels, warnings);
  }

  /**
   * The few named channels that a later run lacks. Where it lacks most, binding has the last word.
   */
  private static Map<Integer, String> absent(Montage montage, Recording recording, String name) {
    Set<String> present =
        eegLabels(recording).stream().map(Labels::canonical).collect(Collectors.toSet());
    List<String> labels = montage.usedLabels();
    Map<Integer, String> absent = new TreeMap<>();
    for (int i = 0; i < labels.size(); i++) {
      if (!Labels.isPlaceholder(labels.get(i))
          && !present.contains(Labels.canonical(labels.get(i)))) {
        absent.put(i, "absent from " + name);
      }
    }
    return 2 * absent.size() < labels.size() ? absent : Map.of();
  }

  /** Where a class has no cue, what the readers found odd is often the reason, so it is told. */
  private static TrialRules rules(
      List<String> names, List<Recording> recordings, CalibrationOptions options) {
    List<String> markers = markers(recordings);
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < recordings.size(); i++) {
      String prefix = names.get(i) + ": ";
      recordings.get(i).warnings().forEach(warning -> warnings.add(prefix + warning));
    }
    try {
      TrialRules rules =
          options.codes.isEmpty()
              ? CueCodes.discover(markers, options.fromSeconds, options.toSeconds)
              : CueCodes.rules(options.codes, options.fromSeconds, options.toSeconds);
      UnknownCues.ambiguous(markers, rules).ifPresent(warning -> warnings.add(0, warning));
      Set<Integer> found =
          recordings.stream()
              .map(each -> new Timeline(each.events(), rules, each.length() / each.rateHz()))
              .flatMap(timeline -> timeline.trials().stream())
              .map(Trial::label)
              .collect(Collectors.toSet());
      Trials.requireEveryClass(rules, found, markers);
      return rules;
    } catch (ImagoException e) {
      throw new ImagoException(
          warnings.stream()
              .limit(WARNINGS_IN_AN_ERROR)
              .map(warning -> "\nWarning: " + warning)
              .collect(Collectors.joining("", String.valueOf(e.getMessage()), "")),
          e);
    }
  }

  private static List<String> markers(List<Recording> recordings) {
    return recordings.stream().flatMap(each -> each.events().stream()).map(Event::code).toList();
  }

  private static List<String> eegLabels(Recording recording) {
    return recording.channels().stream().filter(Channel::eeg).map(Channel::label).toList();
  }
}
