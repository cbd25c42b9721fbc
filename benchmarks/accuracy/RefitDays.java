import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.io.file.PathUtils;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.xdf.XdfWriter;
import org.imagobci.server.people.People;
import org.imagobci.server.people.Refit;
import org.imagobci.server.people.RefitOutcome;
import org.imagobci.server.people.Visit;

/**
 * Plays the five days of BCI Competition IV 2b as sessions that begin with {@code starter} and
 * learn, with and without a refit after each day. Every trial is scored before it is learnt. Its
 * arguments are the folder of that set, and optionally a decoder.
 */
public final class RefitDays {
  private static final int PEOPLE = 5;
  private static final int DAYS = 5;

  /** One model's learning, day after day. */
  private static final class Learning {
    private final Evaluator evaluator;
    private double right;
    private int trials;

    Learning(Model model) {
      evaluator = new Evaluator(model, DecoderSettings.of(AdaptMode.SUPERVISED));
    }

    double accuracyOn(Recording day) {
      evaluator.add(day);
      double rightBefore = right;
      int trialsBefore = trials;
      trials = evaluator.result().trials();
      right = evaluator.result().accuracy() * trials;
      return (right - rightBefore) / (trials - trialsBefore);
    }
  }

  private RefitDays() {}

  public static void main(String[] arguments) throws IOException {
    String decoder = arguments.length > 1 ? arguments[1] : "auto";
    double[][] sums = new double[DAYS][3];
    Path data = Files.createTempDirectory("imago-refit");
    try (People people = new People(data, Clock.systemUTC())) {
      for (int person = 1; person <= PEOPLE; person++) {
        play(people, Path.of(arguments[0]), "B0" + person, decoder, sums);
      }
    } finally {
      PathUtils.delete(data);
    }
    System.out.println("day  learning alone  with refits  models replaced after it");
    for (int day = 0; day < DAYS; day++) {
      double[] sum = sums[day];
      System.out.printf(
          Locale.ROOT,
          "%3d  %14.3f  %11.3f  %.0f%n",
          day + 1,
          sum[0] / PEOPLE,
          sum[1] / PEOPLE,
          sum[2]);
    }
  }

  private static void play(People people, Path folder, String id, String decoder, double[][] sums)
      throws IOException {
    List<Recording> days =
        IntStream.rangeClosed(1, DAYS)
            .mapToObj(day -> Recordings.read(folder.resolve(id + "-" + day + ".edf")))
            .toList();
    List<String> labels = days.get(0).channels().stream().map(Channel::label).toList();
    Model starter = Starter.fit(Prior.builtIn(), labels, days.get(0).rateHz(), Starter.rules(null));
    try (Visit visit = people.checkIn(id, "default")) {
      Path file =
          Files.createDirectories(visit.folder().resolve("models")).resolve("starter.imago");
      ModelFile.write(file, starter);
      visit.use(file, AdaptMode.SUPERVISED);
    }
    Learning alone = new Learning(starter);
    Learning refitted = new Learning(starter);
    boolean replaced = false;
    for (int day = 0; day < DAYS; day++) {
      try (Visit visit = people.checkIn(id, "default")) {
        refitted = replaced ? new Learning(ModelFile.read(visit.model().orElseThrow())) : refitted;
        sums[day][0] += alone.accuracyOn(days.get(day));
        sums[day][1] += refitted.accuracyOn(days.get(day));
        save(
            days.get(day),
            Files.createDirectories(visit.folder().resolve("recordings"))
                .resolve("run-" + day + ".xdf"));
      }
      RefitOutcome outcome =
          day < DAYS - 1 ? Refit.run(people, id, decoder, Prior.builtIn()) : null;
      replaced = outcome != null && outcome.replaced();
      System.err.println(
          id + ", day " + (day + 1) + ". " + (outcome == null ? "" : outcome.text()));
      sums[day][2] += replaced ? 1 : 0;
    }
  }

  private static void save(Recording day, Path file) throws IOException {
    try (XdfWriter out = new XdfWriter(Files.newOutputStream(file))) {
      int signal = out.addSignal("Imago recording", "EEG", day.rateHz(), day.channels());
      int markers = out.addMarkers("Imago Markers", "Markers");
      double[] frames = new double[day.length() * day.channels().size()];
      day.copyFrames(0, day.length(), frames);
      double[] times =
          IntStream.range(0, day.length()).mapToDouble(i -> i / day.rateHz()).toArray();
      out.writeSamples(signal, frames, times, day.length());
      for (Event event : day.events()) {
        out.writeMarker(markers, event.onsetSeconds(), event.code());
      }
    }
  }
}
