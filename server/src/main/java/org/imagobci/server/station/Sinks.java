package org.imagobci.server.station;

import java.util.List;
import java.util.concurrent.Executor;
import org.imagobci.server.output.Outputs;
import org.imagobci.server.record.Archive;
import org.imagobci.server.record.Checkpoints;
import org.imagobci.server.record.DataFolder;
import org.imagobci.server.settings.StationSettings;

/** Where the decoding thread's results go. None of them makes it wait. */
record Sinks(
    Publisher publisher, Outputs outputs, Archive archive, Checkpoints checkpoints, Tally tally) {
  /** Sinks that lead nowhere. */
  static Sinks unconnected(StationSettings settings) {
    String name = settings.name();
    DataFolder folder = new DataFolder(settings.data(), name);
    Executor never = work -> {};
    Publisher publisher = new Publisher(settings);
    publisher.listen((message, perishable) -> {});
    return new Sinks(
        publisher,
        new Outputs(name, false, List.of()),
        new Archive(name, folder, false, never, never::execute),
        new Checkpoints(name, folder, never),
        new Tally());
  }
}
