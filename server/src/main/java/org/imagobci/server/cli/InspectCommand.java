package org.imagobci.server.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.imagobci.io.format.CovarianceFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code imago inspect}. */
@Command(name = "inspect", description = "Shows a recording's channels, events and faults.")
final class InspectCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "A recording, or .npz covariances.")
  private Path file;

  @Mixin private FileOptions options;

  @Option(names = "--json", description = "Print one JSON value, with every event.")
  private boolean json;

  @Override
  public Integer call() {
    FileSummary summary;
    if (CovarianceFile.matches(file)) {
      summary = FileSummary.of(CovarianceFile.read(file));
    } else {
      summary = FileSummary.of(options.inspect(file));
    }
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      Json.print(out, summary);
    } else {
      summary.lines().forEach(line -> out.println(Terminal.plain(line)));
      out.flush();
    }
    return 0;
  }
}
