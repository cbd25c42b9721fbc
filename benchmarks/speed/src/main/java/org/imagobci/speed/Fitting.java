package org.imagobci.speed;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.paper.PaperTrainers;
import org.imagobci.calibration.train.Example;
import org.imagobci.calibration.train.Trainer;
import org.imagobci.calibration.train.TrainingSet;
import org.imagobci.core.covariance.View;
import org.imagobci.core.filter.Band;
import org.imagobci.core.geometry.Spd;
import org.imagobci.io.format.CovarianceFile;

/** Times one fit to a file of covariances, in a warm process. */
public final class Fitting {
  private static final long WARM_NANOS = 3_000_000_000L;
  private static final int REPEATS = 15;

  private Fitting() {}

  public static void main(String[] args) {
    CovarianceFile file = CovarianceFile.read(Path.of(args[0]));
    List<String> classes = file.labels().stream().distinct().toList();
    List<Example> trials = new ArrayList<>();
    List<List<DMatrixRMaj>> byClass =
        classes.stream().<List<DMatrixRMaj>>map(name -> new ArrayList<>()).toList();
    for (int i = 0; i < file.labels().size(); i++) {
      int label = classes.indexOf(file.labels().get(i));
      DMatrixRMaj[] window = {file.covariances().get(i)};
      trials.add(new Example(label, 0, List.<DMatrixRMaj[]>of(window)));
      byClass.get(label).add(window[0]);
    }
    List<View> views = List.of(new View(new Band(10, 30), 1, 0));
    TrainingSet set = new TrainingSet(classes.size(), views, trials, List.of());
    time("means", () -> byClass.stream().map(Spd::mean).toList());
    for (String decoder : List.of("mdm", "fgmdm")) {
      Trainer trainer = Objects.requireNonNull(PaperTrainers.ALL.get(decoder));
      time(decoder, () -> trainer.fit(set, new Trainer.Options(null, 1)));
    }
  }

  private static void time(String name, Supplier<?> fit) {
    for (long warm = System.nanoTime() + WARM_NANOS; System.nanoTime() < warm; ) {
      millis(fit);
    }
    double[] times = IntStream.range(0, REPEATS).mapToDouble(i -> millis(fit)).toArray();
    Results.print(Map.of("name", name, "ms", Results.quantile(times, 0.5)));
  }

  private static double millis(Supplier<?> fit) {
    long start = System.nanoTime();
    Objects.requireNonNull(fit.get());
    return (System.nanoTime() - start) / 1e6;
  }
}
