package org.imagobci.server.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.imagobci.calibration.calibrate.Calibration;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Progress;
import org.imagobci.calibration.report.Report;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.Profile;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.live.Discovery;
import org.imagobci.io.live.LslSource;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.Outlet;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedAmplifier;
import org.imagobci.io.simulate.SimulatedEeg;
import org.imagobci.io.simulate.SimulatedSession;
import org.imagobci.io.simulate.SimulatedSource;
import org.imagobci.io.simulate.SimulationSettings;
import org.imagobci.server.protocol.StationPort;
import org.imagobci.server.session.SessionFolder;
import org.imagobci.server.settings.ServiceSettings;
import org.imagobci.server.settings.Setting;
import org.imagobci.server.settings.Values;
import org.imagobci.server.simulation.DemoPerson;
import org.imagobci.server.station.Service;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code imago demo}. */
@Command(
    name = "demo",
    description = "Simulate an amplifier, calibrate on it and serve the console.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class DemoCommand implements Callable<Integer> {
  private static final List<String> CLASSES = List.of("left", "right");
  private static final int TRIALS_PER_CLASS = 20;
  private static final String DECODER = "mdm";

  @Option(
      names = "--duration",
      paramLabel = "S",
      description = "Stop after serving so many seconds. Default: at Ctrl+C.")
  private @Nullable Double duration;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Keep recordings and models there. Default: a temporary folder.")
  private @Nullable Path data;

  @Spec private CommandSpec spec;

  @Spec
  void addFlags(CommandSpec command) {
    SettingFlags.add(command, List.of(Setting.PORT, Setting.HOST));
  }

  @Override
  public Integer call() throws InterruptedException {
    if (duration != null && !(duration > 0)) {
      throw new ParameterException(spec.commandLine(), "--duration must be above 0.");
    }
    Values values = SettingFlags.given(spec, List.of(Setting.PORT, Setting.HOST));
    CompletableFuture<Calibration> calibrating = CompletableFuture.supplyAsync(DemoCommand::train);
    try (Lifetime lifetime = new Lifetime()) {
      Service.checkPorts(ServiceSettings.resolve(values, System.getenv(), null));
      log().info("Calibrating on a simulated person.");
      Path root = data == null ? temporaryFolder(lifetime) : data;
      String stream = "Simulated-" + ProcessHandle.current().pid();
      SimulatedEeg person = new SimulatedEeg(SimulationSettings.DEFAULT, System.nanoTime());
      boolean overLsl = Lsl.available();
      Consumer<String> markers = overLsl ? startAmplifier(stream, person, lifetime) : code -> {};

      Calibration calibration = calibrating.join();
      log().info("{}", calibration.verdict());
      SessionFolder folder = SessionFolder.ofStation(root, "default");
      Path model = folder.save("model", calibration.model());
      values.set(Setting.MODEL, List.of(model.toString()), "the model");
      values.set(Setting.DATA, List.of(root.toString()), "--data");
      values.set(Setting.STREAM, List.of(stream), "the stream");
      values.set(Setting.ADAPT, List.of("supervised"), "the mode");
      Service service = serve(values, overLsl, person);
      lifetime.atEnd(service::close);

      StationPort station = service.stations().get(0);
      DemoPerson cued = new DemoPerson(person, CLASSES, markers, station);
      station.listen(cued);
      lifetime.atEnd(cued::close);
      ServeCommand.printAddresses(spec.commandLine().getOut(), service);
      folder.saveReport(model, Report.html(calibration));
      lifetime.await(duration);
      ServeCommand.printTotals(spec.commandLine().getOut(), station);
    }
    return 0;
  }

  private static Calibration train() {
    Recording run =
        SimulatedSession.record(SimulationSettings.DEFAULT, 1, CLASSES, TRIALS_PER_CLASS);
    return Calibrator.calibrateRecordings(
        List.of(run), new CalibrationOptions().decoder(DECODER), Progress.NONE);
  }

  /** Returns the way to send a marker. */
  private static Consumer<String> startAmplifier(
      String name, SimulatedEeg person, Lifetime lifetime) {
    Lsl.confineToMachine();
    lifetime.atEnd(SimulatedAmplifier.start(name, Profile.GENERIC, person, 1, List.of())::close);
    Outlet markers = new Outlet(StreamFacts.texts(name + "-markers", "Markers", name + "-markers"));
    lifetime.atEnd(markers::close);
    return code -> markers.push(code, Lsl.clock());
  }

  private static Service serve(Values values, boolean overLsl, SimulatedEeg person) {
    ServiceSettings settings = ServiceSettings.resolve(values, System.getenv(), null).asDemo();
    if (overLsl) {
      return Service.start(
          settings, LslSource::new, () -> Discovery.list(ServeCommand.DISCOVERY_SECONDS));
    }
    log()
        .warn("liblsl is missing, so the simulated person is fed in directly. See 'imago doctor'.");
    return Service.start(settings, (source, warnings) -> new SimulatedSource(person, 1), List::of);
  }

  private static Path temporaryFolder(Lifetime lifetime) {
    try {
      Path folder = Files.createTempDirectory("imago-demo-");
      lifetime.atEnd(() -> TemporaryFolder.delete(folder));
      return folder;
    } catch (IOException e) {
      throw new ImagoException("Cannot make a temporary folder. Name one with --data.", e);
    }
  }

  /** Not a constant, since every command would then wait for the log to be set up. */
  private static Logger log() {
    return LoggerFactory.getLogger(DemoCommand.class);
  }
}
