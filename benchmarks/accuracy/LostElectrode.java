import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Progress;
import org.imagobci.calibration.evaluate.Evaluation;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Recording;

/**
 * Prints, as Markdown, what {@code left-right} loses when one electrode is dead or noisy from the
 * tenth second of each feedback run. Its arguments are the folder of the public recordings, and
 * optionally a decoder and an {@code --adapt} mode. It exits with 1 if a dead electrode costs more
 * than 7 points of accuracy or 30% of the hits.
 */
public final class LostElectrode {
  private static final double FROM_SECONDS = 10;
  private static final double NOISE_MICROVOLTS = 40;
  private static final double MOST_ACCURACY_LOST = 0.07;
  private static final double LEAST_HITS_KEPT = 0.7;

  private LostElectrode() {}

  public static void main(String[] arguments) {
    if (arguments.length == 0) {
      System.err.println("Usage: LostElectrode.java RECORDINGS [DECODER [MODE]]");
      System.exit(2);
    }
    Path folder = Path.of(arguments[0], "left-right");
    CalibrationOptions options =
        new CalibrationOptions().decoder(arguments.length > 1 ? arguments[1] : "auto");
    AdaptMode mode =
        AdaptMode.valueOf(
            (arguments.length > 2 ? arguments[2] : "recenter").toUpperCase(Locale.ROOT));
    Model model =
        Calibrator.calibrate(files(folder, "calibration", 4), options, Progress.NONE).model();
    List<Recording> runs = files(folder, "feedback1", 3).stream().map(Recordings::read).toList();
    Evaluation whole = evaluate(model, mode, runs);
    System.out.println(
        "| electrode | dead: accuracy | hits | wrong | false | noisy: accuracy | hits | wrong | false |");
    System.out.println("|---".repeat(9) + "|");
    System.out.println("| none" + cells(whole).repeat(2) + " |");
    boolean met = true;
    for (int channel = 0; channel < runs.get(0).channels().size(); channel++) {
      String label = runs.get(0).channels().get(channel).label();
      if (model.montage().usedLabels().contains(label)) {
        Evaluation dead = evaluate(model, mode, spoil(runs, channel, true));
        Evaluation noisy = evaluate(model, mode, spoil(runs, channel, false));
        System.out.println("| " + label + cells(dead) + cells(noisy) + " |");
        met &=
            dead.accuracy() >= whole.accuracy() - MOST_ACCURACY_LOST
                && dead.commands().hits() >= LEAST_HITS_KEPT * whole.commands().hits();
      }
    }
    System.exit(met ? 0 : 1);
  }

  private static List<Path> files(Path folder, String name, int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(run -> folder.resolve(name + "-" + run + ".edf"))
        .toList();
  }

  private static List<Recording> spoil(List<Recording> runs, int channel, boolean dead) {
    Random random = new Random(channel);
    List<Recording> spoilt = new ArrayList<>();
    for (Recording run : runs) {
      float[][] samples = run.samples().clone();
      float[] values = samples[channel].clone();
      int from = (int) (FROM_SECONDS * run.rateHz());
      if (dead) {
        Arrays.fill(values, from, values.length, 0);
      } else {
        for (int i = from; i < values.length; i++) {
          values[i] += (float) (NOISE_MICROVOLTS * random.nextGaussian());
        }
      }
      samples[channel] = values;
      spoilt.add(
          new Recording(
              run.format(), run.rateHz(), run.channels(), samples, run.events(), run.warnings()));
    }
    return spoilt;
  }

  private static Evaluation evaluate(Model model, AdaptMode mode, List<Recording> runs) {
    Evaluator evaluator = new Evaluator(model, DecoderSettings.of(mode));
    runs.forEach(evaluator::add);
    return evaluator.result();
  }

  private static String cells(Evaluation result) {
    Evaluation.Commands commands = result.commands();
    return String.format(
        Locale.ROOT,
        " | %.3f | %d | %d | %d",
        result.accuracy(),
        commands.hits(),
        commands.wrong(),
        commands.falseCommands());
  }
}
