import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.project.Dplm;
import org.imagobci.io.format.CovarianceFile;

/**
 * Times DPLM to 12 dimensions on the first 72, 144, 288 and 576 trials of the given {@code .npz}
 * files, as the least processor time of several rounds.
 */
public final class DplmGrowth {
  private static final int[] TRIALS = {72, 144, 288, 576};
  private static final int DIMENSION = 12;
  private static final int ROUNDS = 5;

  private DplmGrowth() {}

  public static void main(String[] files) {
    List<DMatrixRMaj> covariances = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (String name : files) {
      CovarianceFile file = CovarianceFile.read(Path.of(name));
      covariances.addAll(file.covariances());
      names.addAll(file.labels());
    }
    System.out.println("trials  neighbours ms  descent ms  descent ms a trial");
    for (int trials : TRIALS) {
      if (trials > names.size()) {
        break;
      }
      int[] labels = names.stream().limit(trials).mapToInt(names::indexOf).toArray();
      double neighbours = Double.MAX_VALUE;
      double descent = Double.MAX_VALUE;
      for (int round = 0; round < ROUNDS * TRIALS[TRIALS.length - 1] / trials; round++) {
        double start = cpuMillis();
        Dplm dplm = new Dplm(covariances.subList(0, trials), labels);
        double middle = cpuMillis();
        dplm.projection(DIMENSION);
        neighbours = Math.min(neighbours, middle - start);
        descent = Math.min(descent, cpuMillis() - middle);
      }
      System.out.printf(
          Locale.ROOT, "%6d %14.0f %11.0f %19.3f%n", trials, neighbours, descent, descent / trials);
    }
  }

  private static double cpuMillis() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e6;
  }
}
