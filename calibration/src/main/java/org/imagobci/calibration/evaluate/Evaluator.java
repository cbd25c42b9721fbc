package org.imagobci.calibration.evaluate;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.trial.CueAdvice;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.calibration.trial.Run;
import org.imagobci.calibration.trial.RunPlayer;
import org.imagobci.calibration.trial.UnknownCues;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.Adaptation;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.restore.Classifiers;
import org.imagobci.core.signal.Input;
import org.imagobci.io.amplifier.Binding;
import org.imagobci.io.format.CovarianceFile;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.jspecify.annotations.Nullable;

/**
 * Scores a model on recordings or ready-made covariances, as one session in the order given. Each
 * trial is scored before its label is used.
 */
public final class Evaluator {
  private final Model model;
  private final DecoderSettings settings;
  private final TrialRules cues;
  private final Scoresheet sheet;
  private final DecisionEncoder encoder;
  private final List<String> warnings = new ArrayList<>();
  private final SignalTrouble trouble = new SignalTrouble();
  private @Nullable Consumer<byte[]> decisions;
  private @Nullable Decoder decoder;
  private @Nullable Adaptation adaptation;
  private long seq;

  public Evaluator(Model model, DecoderSettings settings) {
    this(model, settings, Map.of());
  }

  /**
   * An evaluator for files whose cue codes differ from the calibration's: {@code codes} gives each
   * one's class.
   */
  public Evaluator(Model model, DecoderSettings settings, Map<String, String> codes) {
    this.model = model;
    this.settings = settings;
    TrialRules own = model.rules();
    if (!own.classes().containsAll(codes.values())) {
      throw new ImagoException(
          "The model's classes are "
              + own.classes()
              + ", but the codes name "
              + new LinkedHashSet<>(codes.values())
              + ".");
    }
    cues =
        codes.isEmpty()
            ? own
            : new TrialRules(own.classes(), codes, own.fromSeconds(), own.toSeconds());
    sheet = new Scoresheet(model.classes());
    encoder = new DecisionEncoder(model.classes());
    if (settings.adapt() == AdaptMode.SUPERVISED
        && !Classifiers.restore(model.classifier()).learns()) {
      warnings.add(
          "The decoder " + model.decoder() + " cannot learn online, so it is only recentred.");
    }
  }

  /** Sends each {@code decision} message from now on to the consumer. */
  public void onDecision(Consumer<byte[]> consumer) {
    decisions = consumer;
  }

  /** Decodes a recording. */
  public void add(Recording recording) {
    Input unbound = Input.matching(model.montage());
    Decoder current = decoder == null ? new Decoder(model, unbound, settings) : decoder;
    decoder = current;
    Binding binding = Binding.tolerant(model.montage(), recording);
    warnings.addAll(recording.warnings());
    warnings.addAll(binding.warnings());
    Run run = Run.of(recording, binding.input(), cues);
    List<String> markers = recording.events().stream().map(Event::code).toList();
    if (run.trials().isEmpty()) {
      warnings.add(noTrials(markers));
    } else {
      UnknownCues.among(markers, cues).ifPresent(warnings::add);
    }
    double sampleSeconds = 1 / recording.rateHz();
    Playback playback =
        new Playback(
            run,
            model,
            sheet,
            (decision, seconds, latencyMicros) -> {
              trouble.note(current, decision);
              if (decisions != null) {
                decisions.accept(
                    encoder.decision(
                        seq++, decision, seconds - sampleSeconds, latencyMicros, false));
              }
            });
    RunPlayer.play(run, cues, current, playback);
    playback.finish();
  }

  /** Classifies ready-made covariances, one a trial. */
  public void add(CovarianceFile file) {
    int size =
        file.covariances().isEmpty()
            ? model.montage().labels().size()
            : file.covariances().get(0).numRows;
    if (model.layout().views().size() > 1) {
      throw new ImagoException(
          "This model looks at several bands or windows, which one ready-made covariance a trial"
              + " cannot give. Evaluate it on a recording.");
    }
    if (size != model.montage().labels().size()) {
      throw new ImagoException(
          "The covariances have "
              + size
              + " channels, and the model was calibrated on "
              + model.montage().labels().size()
              + ".");
    }
    Adaptation current = adaptation == null ? new Adaptation(model, settings.adapt()) : adaptation;
    adaptation = current;
    int[] used = model.montage().used().stream().mapToInt(Integer::intValue).toArray();
    List<String> foreign = new ArrayList<>();
    for (int i = 0; i < file.labels().size(); i++) {
      int label = CueCodes.classOf(cues, file.labels().get(i));
      if (label < 0) {
        foreign.add(file.labels().get(i));
        continue;
      }
      DMatrixRMaj[] trial = {
        Spd.shrink(
            CommonOps_DDRM.extract(
                file.covariances().get(i), used, used.length, used, used.length, null),
            model.layout().shrinkage())
      };
      double[] probabilities = new double[model.classes().size()];
      boolean scored = current.classify(trial, probabilities);
      sheet.trial(label, List.of(probabilities));
      if (scored) {
        sheet.lesson(current.takeWholeTrial(trial, label));
      }
    }
    if (!foreign.isEmpty()) {
      warnings.add(
          foreign.size() == file.labels().size()
              ? noTrials(foreign)
              : foreign.size()
                  + " trials of other classes were left out: "
                  + new TreeSet<>(foreign)
                  + ".");
    }
  }

  /**
   * The score of all that was added so far. It may hold no trials, as when a recording is all rest.
   */
  public Evaluation result() {
    return sheet.result(
        Stream.concat(warnings.stream(), trouble.warnings().stream()).distinct().toList());
  }

  private String noTrials(List<String> markers) {
    String wanted =
        cues.codes().entrySet().stream()
            .map(cue -> cue.getValue() + "=" + cue.getKey())
            .collect(Collectors.joining(","));
    return "Found no trial of the model's classes ("
        + wanted
        + "). "
        + CueAdvice.of(markers, model.classes());
  }
}
