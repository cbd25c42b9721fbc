package org.imagobci.calibration.calibrate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.model.PriorFile;
import org.imagobci.calibration.prior.MotorElectrodes;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.calibration.trial.RunFiles;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.geometry.Spd;
import org.imagobci.io.amplifier.Labels;
import org.imagobci.io.format.ReadOptions;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;

/** Summarises one person's recordings for a prior, screened as for a calibration. */
public final class PriorBuilder {
  /** A mean of fewer would be mostly noise, and close to a single trial. */
  private static final int FEWEST_TRIALS = 10;

  /** So many separate windows of the pauses vary about as much as a trial. */
  private static final int WINDOWS_A_TRIAL = 3;

  private PriorBuilder() {}

  /**
   * The mean covariances of those of left, right and rest that have enough trials. Without cued
   * rest, the pauses between trials stand for it.
   *
   * @param codes the class of each cue code; empty for the known codes
   */
  public static PriorFile.Member summarise(
      String id, List<Path> files, Map<String, String> codes, ReadOptions reading) {
    CalibrationOptions options = new CalibrationOptions();
    Inputs.check(files, options);
    List<RunFiles> runs = RunFiles.of(files, List.of(), reading, codes);
    List<Recording> recordings = runs.stream().map(RunFiles::read).toList();
    options.classes(present(codes, recordings)).channels(motorLabels(recordings));
    Trials trials =
        SignalTrials.of(
            CalibrationRuns.of(runs.stream().map(RunFiles::name).toList(), recordings, options),
            null,
            options);
    Map<String, List<List<DMatrixRMaj[]>>> byClass = new HashMap<>();
    for (Example trial : trials.training().trials()) {
      byClass
          .computeIfAbsent(trials.rules().classes().get(trial.label()), name -> new ArrayList<>())
          .add(trial.windows());
    }
    byClass.entrySet().removeIf(each -> each.getValue().size() < FEWEST_TRIALS);
    List<List<DMatrixRMaj[]>> pauses =
        IntStream.range(0, trials.between().size() / WINDOWS_A_TRIAL)
            .mapToObj(i -> trials.between().subList(i * WINDOWS_A_TRIAL, (i + 1) * WINDOWS_A_TRIAL))
            .toList();
    if (pauses.size() >= FEWEST_TRIALS) {
      byClass.putIfAbsent("rest", pauses);
    }
    byClass.keySet().retainAll(Prior.CLASSES);
    if (byClass.size() < 2) {
      throw new ImagoException(
          "A prior needs %s usable trials each of two of left, right and rest."
              .formatted(FEWEST_TRIALS));
    }
    return new PriorFile.Member(
        id,
        trials.channels().montage().usedLabels().stream().map(Labels::canonical).toList(),
        classMeans(byClass));
  }

  /** The codes of the classes that this person was cued for. */
  private static Map<String, String> present(
      Map<String, String> codes, List<Recording> recordings) {
    Map<String, String> all = new LinkedHashMap<>(codes);
    if (codes.isEmpty()) {
      Prior.CLASSES.forEach(name -> all.put(CueCodes.markerFor(name), name));
    }
    TrialRules rules = CueCodes.rules(all, 0, 1);
    List<String> markers =
        recordings.stream().flatMap(each -> each.events().stream()).map(Event::code).toList();
    List<Integer> cued =
        markers.stream().distinct().map(code -> CueCodes.classOf(rules, code)).toList();
    all.values().removeIf(name -> !cued.contains(rules.classes().indexOf(name)));
    if (all.values().stream().distinct().count() < 2) {
      throw new ImagoException(
          "Found cues for fewer than two of left, right and rest. "
              + CueCodes.describe(markers)
              + " Name them, as in --classes left=T1,right=T2,rest=T0.");
    }
    return all;
  }

  /** The motor electrodes that every recording has. */
  private static List<String> motorLabels(List<Recording> recordings) {
    List<List<String>> each = new ArrayList<>();
    for (Recording recording : recordings) {
      List<String> labels =
          recording.channels().stream().filter(Channel::eeg).map(Channel::label).toList();
      each.add(
          MotorElectrodes.among(labels).stream().map(labels::get).map(Labels::canonical).toList());
    }
    List<String> shared =
        each.get(0).stream()
            .filter(name -> each.stream().allMatch(own -> own.contains(name)))
            .toList();
    if (shared.size() < 2) {
      throw new ImagoException(
          "The recordings share no electrodes with 10-10 names near C3 and C4. Name them with --montage.");
    }
    return shared;
  }

  private static Map<String, List<DMatrixRMaj>> classMeans(
      Map<String, List<List<DMatrixRMaj[]>>> byClass) {
    List<String> classes = byClass.keySet().stream().sorted().toList();
    Map<String, List<DMatrixRMaj>> means = new HashMap<>();
    for (int band = 0; band < Prior.BANDS.size(); band++) {
      int view = band;
      List<List<DMatrixRMaj>> trials =
          classes.stream()
              .map(byClass::get)
              .map(
                  own ->
                      own.stream()
                          .map(
                              trial ->
                                  Spd.arithmeticMean(trial.stream().map(w -> w[view]).toList()))
                          .toList())
              .toList();
      capPower(trials.stream().flatMap(List::stream).toList());
      for (int k = 0; k < classes.size(); k++) {
        means
            .computeIfAbsent(classes.get(k), name -> new ArrayList<>())
            .add(rounded(Spd.arithmeticMean(trials.get(k))));
      }
    }
    return means;
  }

  /**
   * Scales the stronger half down to the median's whitened power, so that no burst rules a mean.
   */
  private static void capPower(List<DMatrixRMaj> trials) {
    DMatrixRMaj inverse = Spd.inverse(Spd.arithmeticMean(trials));
    double[] powers =
        trials.stream()
            .mapToDouble(
                each -> CommonOps_DDRM.elementSum(CommonOps_DDRM.elementMult(inverse, each, null)))
            .toArray();
    double median = StatUtils.percentile(powers, 50);
    for (int i = 0; i < powers.length; i++) {
      CommonOps_DDRM.scale(Math.min(1, median / powers[i]), trials.get(i));
    }
  }

  /** Single precision is plenty, and halves the file. */
  private static DMatrixRMaj rounded(DMatrixRMaj matrix) {
    Arrays.setAll(matrix.data, i -> (float) matrix.data[i]);
    return matrix;
  }
}
