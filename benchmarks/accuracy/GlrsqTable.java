import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Progress;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.io.format.CovarianceFile;

/**
 * Prints, as Markdown, the kappa of {@code glrsq} on IV 2a's day E without adaptation: by default,
 * and with exact steps and the prototypes and epochs of the paper's table IX. Its argument is the
 * folder of the public recordings.
 */
public final class GlrsqTable {
  private static final int[] PROTOTYPES = {1, 1, 1, 2, 2, 2, 1, 1, 1};
  private static final int[] EPOCHS = {20, 20, 100, 50, 20, 20, 50, 20, 100};

  private GlrsqTable() {}

  public static void main(String[] arguments) {
    if (arguments.length != 1) {
      System.err.println("Usage: GlrsqTable.java RECORDINGS");
      System.exit(2);
    }
    System.out.println("| kappa | A01 | A02 | A03 | A04 | A05 | A06 | A07 | A08 | A09 | mean |");
    System.out.println("|---".repeat(11) + "|");
    for (boolean exact : new boolean[] {false, true}) {
      List<String> cells = new ArrayList<>(List.of(exact ? "table IX, exact steps" : "default"));
      double sum = 0;
      for (int person = 0; person < EPOCHS.length; person++) {
        CalibrationOptions options = new CalibrationOptions().decoder("glrsq");
        if (exact) {
          options.prototypes(PROTOTYPES[person]).epochs(EPOCHS[person]);
        }
        double kappa = kappa(Path.of(arguments[0], "bci-iv-2a"), "A0" + (person + 1), options);
        cells.add(String.format(Locale.ROOT, "%.3f", kappa));
        sum += kappa;
      }
      cells.add(String.format(Locale.ROOT, "%.3f", sum / EPOCHS.length));
      System.out.println("| " + String.join(" | ", cells) + " |");
    }
  }

  private static double kappa(Path folder, String person, CalibrationOptions options) {
    List<Path> dayT = List.of(folder.resolve(person + "T.npz"));
    Model model = Calibrator.calibrate(dayT, options, Progress.NONE).model();
    Evaluator evaluator = new Evaluator(model, DecoderSettings.of(AdaptMode.NONE));
    evaluator.add(CovarianceFile.read(folder.resolve(person + "E.npz")));
    return evaluator.result().kappa();
  }
}
