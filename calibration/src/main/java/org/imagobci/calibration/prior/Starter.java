package org.imagobci.calibration.prior;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.train.Sampling;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.core.ImagoException;
import org.imagobci.core.classify.Blend;
import org.imagobci.core.classify.TangentFeatures;
import org.imagobci.core.classify.TangentRidge;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.decode.Model;
import org.imagobci.core.decode.Safeguards;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.recenter.Baseline;
import org.imagobci.core.signal.Montage;
import org.imagobci.io.format.CovarianceFile;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Recording;
import org.jspecify.annotations.Nullable;

/** A model for a person who has done no trial, from other people's statistics. */
public final class Starter {
  /** What stands for it in place of a model file, and its {@link Model#decoder}. */
  public static final String NAME = "starter";

  private static final double FROM_SECONDS = 0.5;
  private static final double TO_SECONDS = 4;
  private static final double SHRINKAGE = 1e-3;
  private static final double FALSE_PER_MINUTE = 2;

  private Starter() {}

  /** Whether a model's path asks for the starter: it is that word, and no file has the name. */
  public static boolean isNamedBy(Path model) {
    return model.toString().equals(NAME) && !Files.isRegularFile(model);
  }

  /**
   * Rules from a list such as {@code left,right} or {@code rest=T0,right=T2}; null for the hands.
   */
  public static TrialRules rules(@Nullable String classes) {
    return rulesOf(CueCodes.codes(classes, List.of()));
  }

  /** The same from the class of each code; empty for the hands. */
  public static TrialRules rulesOf(Map<String, String> codes) {
    if (codes.isEmpty()) {
      return rules("left,right");
    }
    List<String> classes = codes.values().stream().distinct().toList();
    if (classes.size() != 2 || !Prior.CLASSES.containsAll(classes)) {
      throw new ImagoException(
          "The starter takes two of left, right and rest, as in --classes rest,right or --classes"
              + " left=T1,right=T2; found "
              + String.join(", ", classes)
              + ". For other classes, calibrate.");
    }
    Map<String, String> spelt = new LinkedHashMap<>();
    codes.forEach(
        (code, name) -> spelt.put(code.equals(name) ? CueCodes.markerFor(name) : code, name));
    return CueCodes.rules(spelt, FROM_SECONDS, TO_SECONDS);
  }

  /**
   * Fits it to a cap. The same arguments give the same model.
   *
   * @param labels of all EEG channels, in order
   * @param rateHz 0 for ready-made covariances, which are taken for the broad band's
   * @throws ImagoException if the labels name no electrode over one of the hand areas
   */
  public static Model fit(Prior prior, List<String> labels, double rateHz, TrialRules rules) {
    Montage montage = new Montage(labels, MotorElectrodes.choose(labels), rateHz);
    if (montage.size() == 0) {
      throw new ImagoException(
          "The starter needs electrodes with 10-10 names over both hand areas, such as C3, Cz and"
              + " C4; the channels are "
              + String.join(", ", labels)
              + ". Name them in order with --montage, or calibrate.");
    }
    Layout layout = layout(rateHz);
    PriorReadout readout =
        prior
            .readout(montage.usedLabels(), rules.classes(), layout.views())
            .orElseThrow(
                () ->
                    new ImagoException(
                        "Nobody in the prior has the classes %s on these electrodes. Choose another prior, or calibrate."
                            .formatted(String.join(" and ", rules.classes()))));
    DMatrixRMaj identity = CommonOps_DDRM.identity(montage.size());
    List<Baseline> baselines =
        IntStream.range(0, layout.views().size())
            .mapToObj(view -> Baseline.of(view, identity, Collections.nCopies(2, identity)))
            .toList();
    TangentFeatures features =
        new TangentFeatures(baselines.stream().map(Baseline::mean).toArray(DMatrixRMaj[]::new));
    return new Model(
        NAME,
        rules,
        montage,
        layout,
        Blend.scaled(new TangentRidge(features, readout.start()), Prior.LOG_ODDS).parameters(),
        Safeguards.borrowed(
            baselines,
            potatoLimit(montage.size()),
            prior.effort(montage.usedLabels(), rules, layout, baselines),
            FALSE_PER_MINUTE),
        new Model.Score(0, 0.5, 0, false));
  }

  /** Fits it to a recording's cap. */
  public static Model fit(Prior prior, Recording recording, TrialRules rules) {
    List<String> labels =
        recording.channels().stream().filter(Channel::eeg).map(Channel::label).toList();
    return fit(prior, labels, recording.rateHz(), rules);
  }

  /** Fits it to ready-made covariances, whose channels have these labels. */
  public static Model fit(Prior prior, CovarianceFile file, List<String> labels, TrialRules rules) {
    int size = file.covariances().isEmpty() ? labels.size() : file.covariances().get(0).numRows;
    if (labels.size() != size) {
      throw new ImagoException(
          "Ready-made covariances name no electrodes. Give the starter all %s in order with --montage; found %s."
              .formatted(size, labels.size()));
    }
    return fit(prior, labels, 0, rules);
  }

  private static Layout layout(double rateHz) {
    if (rateHz == 0) {
      return new Layout(1, List.of(new View(Prior.BANDS.get(0), 1, 0)), SHRINKAGE);
    }
    Sampling sampling = new Sampling(rateHz, null, null, TO_SECONDS - FROM_SECONDS);
    List<View> views =
        Prior.BANDS.stream()
            .filter(band -> 2 * band.highHz() < rateHz)
            .map(sampling::view)
            .toList();
    if (views.isEmpty()) {
      throw new ImagoException(
          "The starter needs a rate above 26 Hz to see the mu rhythm; found " + rateHz + " Hz.");
    }
    return new Layout(Layout.hopSamplesAt(rateHz), views, SHRINKAGE);
  }

  /** A little above the median of the limits that PhysioNet's people get, on 3 to 15 electrodes. */
  private static double potatoLimit(int channels) {
    return 0.8 + channels * channels / 150.0;
  }
}
