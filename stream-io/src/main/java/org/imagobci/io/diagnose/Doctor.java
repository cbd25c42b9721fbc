package org.imagobci.io.diagnose;

import static org.imagobci.io.diagnose.Finding.Level.OK;
import static org.imagobci.io.diagnose.Finding.Level.PROBLEM;
import static org.imagobci.io.diagnose.Finding.Level.WARNING;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.imagobci.core.ImagoException;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Montage;
import org.imagobci.io.amplifier.Binding;
import org.imagobci.io.live.LslSource;
import org.imagobci.io.live.SourceSettings;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.lsl.LslConfig;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.source.StreamDescription;
import org.jspecify.annotations.Nullable;

/** Follows the path from the library to a model, as the service would, and says what is wrong. */
public final class Doctor {
  private static final double RATE_TOLERANCE = 0.05;
  private static final double USELESS_RATE_SHARE = 0.7;
  private static final int CODES_SHOWN = 12;

  private final List<Finding> findings = new ArrayList<>();

  private Doctor() {}

  /**
   * Runs the checks, up to the first that leaves nothing further to check.
   *
   * @param model the channels and rate of a model to check the stream against
   * @param seconds how long to listen to the signal
   */
  public static List<Finding> examine(
      SourceSettings settings, @Nullable Montage model, double seconds) {
    Doctor doctor = new Doctor();
    if (doctor.checkSettings()
        && doctor.checkLibrary()
        && !NetworkCheck.run(doctor.findings).isEmpty()) {
      doctor.listen(settings, model, seconds);
    }
    return List.copyOf(doctor.findings);
  }

  private boolean checkSettings() {
    try {
      LslConfig.read().warnings().forEach(warning -> add(WARNING, "settings", "%s", warning));
      return true;
    } catch (ImagoException e) {
      add(PROBLEM, "settings", "%s", String.valueOf(e.getMessage()));
      return false;
    }
  }

  private boolean checkLibrary() {
    try {
      Lsl.require();
      add(OK, "library", "liblsl %s.", Lsl.version());
      return true;
    } catch (ImagoException e) {
      add(PROBLEM, "library", "%s", String.valueOf(e.getMessage()));
      return false;
    }
  }

  private void listen(SourceSettings settings, @Nullable Montage model, double seconds) {
    List<String> warnings = new CopyOnWriteArrayList<>();
    Observation seen;
    Optional<String> markerStream;
    try (LslSource source = new LslSource(settings, warnings::add)) {
      seen = Observation.of(source, seconds);
      markerStream = source.markerStream();
    }
    StreamDescription stream = seen.stream;
    if (stream != null) {
      long eeg = stream.channels().stream().filter(Channel::eeg).count();
      add(
          OK,
          "stream",
          "'%s', profile %s: %d EEG channels of %d, declared at %.0f Hz.",
          stream.name(),
          stream.profile(),
          eeg,
          stream.channels().size(),
          stream.rateHz());
      warnings.addAll(0, stream.warnings());
    }
    warnings.forEach(warning -> add(WARNING, "stream", "%s", warning));
    if (seen.absence != null) {
      add(PROBLEM, "stream", "%s", seen.absence);
    }
    ChannelCheck channels = seen.channels;
    if (stream == null || channels == null) {
      return;
    }
    if (seen.frames > 0) {
      checkMarkers(settings, markerStream, seen);
      checkRate(stream, seen);
      findings.addAll(channels.findings());
    }
    if (model != null) {
      checkModel(model, stream, channels);
    }
  }

  private void checkMarkers(SourceSettings settings, Optional<String> name, Observation seen) {
    String codes =
        seen.codes.isEmpty()
            ? "No marker came while listening."
            : "Codes: " + String.join(", ", seen.codes.stream().limit(CODES_SHOWN).toList()) + ".";
    String wanted = settings.markers();
    if (name.isEmpty() && wanted != null && !wanted.equals("none")) {
      add(WARNING, "markers", "'%s' is not in sight. Start the program that sends cues.", wanted);
    } else {
      String origin = name.map(n -> "Reading '" + n + "'.").orElse("No marker stream is read.");
      add(OK, "markers", "%s %s", origin, codes);
    }
  }

  private void checkRate(StreamDescription stream, Observation seen) {
    double share = seen.rateHz() / stream.rateHz();
    String measured = "%.1f samples a second arrive, %.0f%% of the declared rate.";
    if (share < 1 - RATE_TOLERANCE) {
      add(
          share < USELESS_RATE_SHARE ? PROBLEM : WARNING,
          "rate",
          measured + " Move the receiver closer, or correct the rate in the connector.",
          seen.rateHz(),
          100 * share);
    } else if (share > 1 + RATE_TOLERANCE) {
      add(
          WARNING,
          "rate",
          measured + " Unless this is a fast replay, correct the rate in the connector.",
          seen.rateHz(),
          100 * share);
    } else if (!Double.isNaN(share)) {
      add(OK, "rate", measured, seen.rateHz(), 100 * share);
    }
    if (seen.lostFrames > 0 || !seen.interruptions.isEmpty()) {
      add(
          WARNING,
          "rate",
          "Samples lost in gaps: %d; stalls: %d. Use a cable or move the receiver closer, and close"
              + " busy programs.",
          seen.lostFrames,
          seen.interruptions.size());
    }
  }

  private void checkModel(Montage model, StreamDescription stream, ChannelCheck channels) {
    if (!(model.rateHz() > 0)) {
      add(PROBLEM, "model", "It was made from covariances. Calibrate on a recording.");
      return;
    }
    try {
      Binding binding = Binding.tolerant(model, stream.channels(), stream.rateHz());
      int[] present =
          Arrays.stream(binding.input().source()).filter(i -> i != Input.ABSENT).toArray();
      List<String> dead =
          Arrays.stream(present)
              .filter(channels::dead)
              .mapToObj(channel -> stream.channels().get(channel).label())
              .toList();
      int lost = model.size() - present.length + dead.size();
      if (lost == 0) {
        add(OK, "model", "The stream has the model's %d channels.", model.size());
      } else if (!dead.isEmpty()) {
        boolean decodes = lost <= model.mostLost();
        add(
            decodes ? WARNING : PROBLEM,
            "model",
            "It reads channels that carry no signal: %s. Mend them, or %s without them.",
            String.join(", ", dead),
            decodes ? "decoding goes on" : "calibrate");
      }
      binding.warnings().forEach(warning -> add(WARNING, "model", "%s", warning));
    } catch (ImagoException e) {
      add(PROBLEM, "model", "%s", String.valueOf(e.getMessage()));
    }
  }

  private void add(Finding.Level level, String topic, String format, Object... values) {
    findings.add(Finding.of(level, topic, format, values));
  }
}
