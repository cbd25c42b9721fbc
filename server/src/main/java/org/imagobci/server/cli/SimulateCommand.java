package org.imagobci.server.cli;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.Profile;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.simulate.SimulatedAmplifier;
import org.imagobci.io.simulate.SimulatedEeg;
import org.imagobci.io.simulate.SimulatedEffort;
import org.imagobci.io.simulate.SimulatedPerson;
import org.imagobci.io.simulate.SimulationSettings;
import org.imagobci.server.simulation.Follower;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code imago simulate}. */
@Command(
    name = "simulate",
    description = "Send simulated EEG over LSL, as an amplifier would.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class SimulateCommand implements Callable<Integer> {
  @Option(names = "--name", paramLabel = "NAME", description = "The stream. Default: Simulated.")
  private String name = "Simulated";

  @Option(names = "--profile", paramLabel = "NAME", description = "The amplifier to imitate.")
  private String profile = "generic";

  @Option(names = "--channels", paramLabel = "N", description = "From 3 to 64. Default: 16.")
  private int channels = 16;

  @Option(names = "--speed", paramLabel = "X", description = "Times real time. Default: 1.")
  private double speed = 1;

  @Option(
      names = "--classes",
      paramLabel = "NAME",
      split = ",",
      description = "What to cue, of left, right, feet, tongue and rest. Default: left,right.")
  private List<String> classes = List.of("left", "right");

  @Option(
      names = "--follow",
      paramLabel = "PORT",
      description = "Give no cues, but obey the game or calibration of the service on this port.")
  private @Nullable Integer follow;

  @Option(names = "--station", paramLabel = "NAME", description = "The station to follow.")
  private @Nullable String station;

  @Option(
      names = "--shift-after",
      paramLabel = "S",
      description = "Move the cap and change the gains after so many seconds of signal.")
  private @Nullable Double shiftAfter;

  @Option(
      names = "--unplug",
      paramLabel = "LABEL=S",
      split = ",",
      description = "Make that electrode go flat after so many seconds of signal.")
  private Map<String, Double> unplugged = new LinkedHashMap<>();

  @Option(
      names = "--person",
      paramLabel = "ID",
      description =
          "Who wears the cap: each ID is another person, and the same one on every run."
              + " Default: the demo's.")
  private @Nullable String personId;

  @Option(
      names = "--effort",
      paramLabel = "KIND",
      description =
          "tries (the default); never-tries; both-sides, whose two hands look alike;"
              + " or faint, who cannot be decoded at all.")
  private String effort = "tries";

  @Option(names = "--seed", paramLabel = "N", description = "Gives the same signal again.")
  private long seed = System.nanoTime();

  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    require(speed > 0 && speed <= 1000, "--speed must be above 0 and at most 1000.");
    require(follow == null || (follow > 0 && follow < 65535), "--follow must be 1 to 65534.");
    require(shiftAfter == null || shiftAfter >= 0, "--shift-after must be 0 or more.");
    require(!name.isBlank(), "--name must not be empty.");
    require(
        classes.stream()
            .allMatch(cue -> cue.equals(SimulatedEeg.REST) || SimulatedEeg.CLASSES.contains(cue)),
        "--classes must be among " + String.join(", ", SimulatedEeg.CLASSES) + " and rest.");
    require(
        unplugged.values().stream().allMatch(seconds -> seconds >= 0),
        "--unplug takes 0 or more seconds, as in C3=60.");
    SimulatedEeg person = person();
    if (shiftAfter != null) {
      person.shiftAfter(shiftAfter);
    }
    Lsl.require();
    try (Lifetime lifetime = new Lifetime()) {
      List<String> cues = follow == null ? classes : List.of();
      lifetime.atEnd(
          SimulatedAmplifier.start(name, Profile.named(profile), person, speed, cues)::close);
      if (follow != null) {
        new Follower(person, follow, station, System.getenv("IMAGO_TOKEN")).start();
      }
      PrintWriter out = spec.commandLine().getOut();
      out.println("Sending simulated EEG as '" + Terminal.plain(name) + "'. Ctrl+C stops it.");
      out.flush();

      lifetime.await(null);
    }
    return 0;
  }

  private SimulatedEeg person() {
    SimulatedPerson person =
        personId == null
            ? SimulatedPerson.standard(effort())
            : SimulatedPerson.of(personId.hashCode(), effort());
    try {
      SimulationSettings settings = SimulationSettings.imitating(Profile.named(profile), channels);
      SimulatedEeg eeg = new SimulatedEeg(settings, seed, person);
      unplugged.forEach(eeg::unplug);
      return eeg;
    } catch (ImagoException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage());
    }
  }

  private SimulatedEffort effort() {
    try {
      return SimulatedEffort.valueOf(effort.toUpperCase(Locale.ROOT).replace('-', '_'));
    } catch (IllegalArgumentException e) {
      throw new ParameterException(
          spec.commandLine(),
          "--effort must be tries, never-tries, both-sides or faint; found '" + effort + "'.");
    }
  }

  private void require(boolean met, String rule) {
    if (!met) {
      throw new ParameterException(spec.commandLine(), rule);
    }
  }
}
