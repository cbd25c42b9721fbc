package org.imagobci.io.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.imagobci.io.amplifier.MarkerStreams;
import org.imagobci.io.format.Inspection.StatedEvent;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.jspecify.annotations.Nullable;

/** Adds to a recording what the files beside it say of its cues and channels. */
final class Sidecars {
  private Sidecars() {}

  /** The user's montage outranks a table of channels. */
  static Inspection apply(
      Inspection read, Path file, @Nullable Path trueLabels, ReadOptions options) {
    Inspection named =
        find(file, "channels")
            .filter(table -> options.montage().isEmpty())
            .map(table -> FileErrors.naming(table, () -> BidsChannels.apply(read, table)))
            .orElse(read);
    // In an XDF file the option has already chosen a stream.
    boolean chosen =
        MarkerStreams.NONE.equals(options.markers())
            || (options.markers() != null && read.recording().format().equals("XDF"));
    Inspection cued =
        find(file, "events")
            .filter(table -> !chosen)
            .map(
                table ->
                    FileErrors.naming(
                        table, () -> BidsEvents.apply(named, table, options.markers())))
            .orElse(named);
    return trueLabels == null
        ? TrueLabels.applyFromBeside(cued, file)
        : TrueLabels.apply(cued, trueLabels);
  }

  /** The same samples with other channels and events, and with more warnings. */
  static Inspection with(
      Inspection read,
      List<Channel> channels,
      List<Event> placed,
      List<StatedEvent> stated,
      List<String> notes) {
    Recording old = read.recording();
    List<String> warnings = Stream.concat(old.warnings().stream(), notes.stream()).toList();
    return new Inspection(
        new Recording(
            old.format(), old.rateHz(), channels, old.samples(), placed, warnings, old.cuts()),
        stated);
  }

  private static Optional<Path> find(Path recording, String kind) {
    return FileErrors.naming(recording, () -> BidsTable.find(recording, kind));
  }
}
