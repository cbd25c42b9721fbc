package org.imagobci.server.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.replay.Replay;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code imago replay}. */
@Command(
    name = "replay",
    description = "Plays a recording as the LSL streams NAME and NAME-markers.")
final class ReplayCommand implements Callable<Integer> {
  /** liblsl drops what a consumer has not read by the time the outlet ends. */
  private static final long LINGER_MILLIS = 2000;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "A recording in any format that inspect reads.")
  private Path file;

  @Mixin private FileOptions options;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The stream's name (default: the file's, without its ending).")
  private @Nullable String name;

  @Option(
      names = "--speed",
      paramLabel = "X",
      defaultValue = "1",
      description = "Times real time (default: ${DEFAULT-VALUE}).")
  private double speed;

  @Option(names = "--loop", description = "Start again at the end, until stopped.")
  private boolean loop;

  @Option(
      names = "--wait",
      paramLabel = "S",
      defaultValue = "10",
      description = "Seconds to wait for a consumer before playing (default: ${DEFAULT-VALUE}).")
  private double waitSeconds;

  @Override
  public Integer call() throws InterruptedException {
    if (!(speed > 0 && waitSeconds >= 0) || (name != null && name.isBlank())) {
      throw new ParameterException(
          spec.commandLine(), "--speed must be above 0, --wait at least 0, and --name not empty.");
    }
    Recording recording = options.inspect(file).recording();
    Lsl.require();
    String stream =
        name != null ? name : String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.\\w+$", "");
    PrintWriter err = spec.commandLine().getErr();
    recording.warnings().forEach(warning -> err.println("warning: " + Terminal.plain(warning)));
    try (Replay replay = new Replay(recording, stream, speed)) {
      err.println(
          Terminal.plain(
              "Publishing '%s' and '%s-markers': %s channels, %s s, %s events."
                  .formatted(
                      stream,
                      stream,
                      recording.channels().size(),
                      Math.round(recording.length() / recording.rateHz()),
                      recording.events().size())));
      boolean heard = replay.awaitConsumer(waitSeconds);
      err.println(heard ? "A consumer has connected; playing." : "No consumer yet; playing.");
      try (ProgressBars progress = new ProgressBars()) {
        do {
          replay.play(sent -> progress.at("playing", (double) sent / recording.length()));
        } while (loop);
      }
      Thread.sleep(LINGER_MILLIS);
    }
    return 0;
  }
}
