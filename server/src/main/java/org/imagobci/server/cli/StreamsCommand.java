package org.imagobci.server.cli;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.imagobci.io.live.Discovery;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code imago streams}. */
@Command(name = "streams", description = "Lists the LSL streams in sight.")
final class StreamsCommand implements Callable<Integer> {
  private record Row(
      String name,
      String type,
      String sourceId,
      String host,
      String uid,
      double rate,
      int channels,
      String format,
      String profile,
      boolean eeg) {}

  @Spec private CommandSpec spec;

  @Option(
      names = "--wait",
      paramLabel = "S",
      defaultValue = "2",
      description = "Seconds to search (default: ${DEFAULT-VALUE}).")
  private double waitSeconds;

  @Option(names = "--json", description = "Print a JSON array.")
  private boolean json;

  @Override
  public Integer call() {
    if (!(waitSeconds >= 1 && waitSeconds <= 600)) {
      throw new ParameterException(spec.commandLine(), "--wait takes 1 to 600 seconds.");
    }
    List<Discovery.Stream> streams = Discovery.list(waitSeconds);
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      Json.print(out, streams.stream().map(StreamsCommand::row).toList());
    } else if (streams.isEmpty()) {
      out.println("No LSL stream is in sight. If one should be, run imago doctor.");
    } else {
      printTable(out, streams);
    }
    return 0;
  }

  private static Row row(Discovery.Stream s) {
    return new Row(
        s.name(),
        s.type(),
        s.sourceId(),
        s.host(),
        s.uid(),
        s.rateHz(),
        s.channels(),
        s.format(),
        s.profile(),
        s.eeg());
  }

  private static void printTable(PrintWriter out, List<Discovery.Stream> streams) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("NAME", "TYPE", "CHANNELS", "RATE", "PROFILE", "HOST", "SOURCE ID"));
    for (Discovery.Stream stream : streams) {
      rows.add(
          List.of(
              stream.name(),
              stream.type(),
              stream.channels() + " " + stream.format(),
              stream.rateHz() > 0 && Double.isFinite(stream.rateHz())
                  ? BigDecimal.valueOf(stream.rateHz()).stripTrailingZeros().toPlainString() + " Hz"
                  : "irregular",
              stream.eeg() ? stream.profile() : "-",
              stream.host(),
              stream.sourceId()));
    }
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        line.append(row.get(column))
            .append(" ".repeat(widths[column] + 2 - row.get(column).length()));
      }
      out.println(Terminal.plain(line.toString().replace('\n', ' ').stripTrailing()));
    }
  }
}
