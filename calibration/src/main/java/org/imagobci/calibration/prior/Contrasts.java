package org.imagobci.calibration.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.imagobci.calibration.model.PriorFile.Member;
import org.imagobci.core.filter.Band;
import org.imagobci.core.geometry.Spd;
import org.imagobci.core.geometry.TangentSpace;

/**
 * How imagery moves other people's tangent vectors on one cap. Each person is whitened by the
 * symmetric root of their own mean, so that a coordinate keeps its pair of electrodes, and counts a
 * second time in the mirror, with the hands swapped.
 */
final class Contrasts {
  private static final Map<String, String> OTHER_HAND = Map.of("left", "right", "right", "left");

  /**
   * A trial's class is ±1, and the mean contrast explains this share of its variance in a new
   * person, whatever the cap.
   */
  private static final double EXPLAINED = 0.3;

  private final List<String> cap;
  private final int[] bands;
  private final int size;

  /** NaN for the pairs of electrodes that a person lacks. */
  private final List<double[]> people = new ArrayList<>();

  /**
   * @param cap canonical labels of motor electrodes
   * @param views the band of each part of the vector
   */
  Contrasts(List<String> cap, List<Band> views) {
    this.cap = cap;
    bands = views.stream().mapToInt(Contrasts::nearestBand).toArray();
    size = bands.length * TangentSpace.size(cap.size());
  }

  /** Adds half the way from one class to another, for everyone who has both. */
  Contrasts add(List<Member> members, String from, String to) {
    List<String> mirrored = cap.stream().map(MotorElectrodes::mirror).toList();
    for (Member member : members) {
      add(member, cap, from, to);
      add(member, mirrored, OTHER_HAND.getOrDefault(from, from), OTHER_HAND.getOrDefault(to, to));
    }
    return this;
  }

  /** Whether they say anything: someone has the classes and the electrodes, and they differ. */
  boolean known() {
    return Arrays.stream(mean()).anyMatch(value -> value != 0);
  }

  /** The w for which w x best predicts the class, as ±1: the mean contrast, scaled. */
  double[] weights() {
    double[] mean = mean();
    double squaredLength = Arrays.stream(mean).map(value -> value * value).sum();
    return Arrays.stream(mean).map(value -> EXPLAINED * value / squaredLength).toArray();
  }

  /** Each person's contrast less the mean, one a row. */
  DMatrixRMaj deviations() {
    double[] mean = mean();
    DMatrixRMaj rows = new DMatrixRMaj(people.size(), size);
    for (int row = 0; row < people.size(); row++) {
      for (int i = 0; i < size; i++) {
        double value = people.get(row)[i];
        rows.set(row, i, Double.isNaN(value) ? 0 : value - mean[i]);
      }
    }
    return rows;
  }

  private double[] mean() {
    return IntStream.range(0, size)
        .mapToDouble(
            i ->
                people.stream()
                    .mapToDouble(person -> person[i])
                    .filter(Double::isFinite)
                    .average()
                    .orElse(0))
        .toArray();
  }

  private void add(Member member, List<String> electrodes, String from, String to) {
    List<String> shared = electrodes.stream().filter(member.electrodes()::contains).toList();
    List<DMatrixRMaj> start = member.classMeans().get(from);
    List<DMatrixRMaj> end = member.classMeans().get(to);
    if (start == null || end == null || !MotorElectrodes.coverBothHands(shared)) {
      return;
    }
    int[] own = shared.stream().mapToInt(member.electrodes()::indexOf).toArray();
    int[] onCap = shared.stream().mapToInt(electrodes::indexOf).toArray();
    double[] vector = new double[size];
    for (int view = 0; view < bands.length; view++) {
      DMatrixRMaj a = pick(start.get(bands[view]), own);
      DMatrixRMaj b = pick(end.get(bands[view]), own);
      // (log W B W − log W A W) / 2, where W = ((A + B) / 2)^-1/2
      List<DMatrixRMaj> logs =
          Spd.logAll(Spd.inverseSqrt(Spd.arithmeticMean(List.of(a, b))), List.of(a, b));
      CommonOps_DDRM.add(0.5, logs.get(1), -0.5, logs.get(0), a);
      DMatrixRMaj whole = new DMatrixRMaj(cap.size(), cap.size());
      whole.fill(Double.NaN);
      CommonOps_DDRM.insert(a, whole, onCap, onCap.length, onCap, onCap.length);
      TangentSpace.pack(whole, vector, view * size / bands.length);
    }
    people.add(vector);
  }

  private static DMatrixRMaj pick(DMatrixRMaj matrix, int[] rows) {
    return CommonOps_DDRM.extract(matrix, rows, rows.length, rows, rows.length, null);
  }

  private static int nearestBand(Band band) {
    return Prior.BANDS.indexOf(
        Prior.BANDS.stream()
            .min(
                Comparator.comparingDouble(
                    own -> Math.hypot(own.lowHz() - band.lowHz(), own.highHz() - band.highHz())))
            .orElseThrow());
  }
}
