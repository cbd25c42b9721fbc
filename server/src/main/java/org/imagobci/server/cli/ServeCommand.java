package org.imagobci.server.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.imagobci.core.kernel.Simd;
import org.imagobci.io.live.Discovery;
import org.imagobci.io.live.LslSource;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.server.protocol.ProtocolJson;
import org.imagobci.server.protocol.StationPort;
import org.imagobci.server.settings.ServiceSettings;
import org.imagobci.server.settings.Setting;
import org.imagobci.server.settings.Values;
import org.imagobci.server.station.Service;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code imago serve}. */
@Command(
    name = "serve",
    description = "Decode live EEG and send decisions and commands to clients.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class ServeCommand implements Callable<Integer> {
  static final double DISCOVERY_SECONDS = 1;

  @Option(
      names = "--config",
      paramLabel = "imago.toml",
      description = "A file of stations and settings. Every flag is a key there, and wins over it.")
  private @Nullable Path config;

  @Spec private CommandSpec spec;

  @Spec
  void addFlags(CommandSpec command) {
    SettingFlags.add(command, List.of(Setting.values()));
  }

  @Override
  public Integer call() throws InterruptedException {
    Values flags = SettingFlags.given(spec, List.of(Setting.values()));
    ServiceSettings settings = ServiceSettings.resolve(flags, System.getenv(), config);
    LslSource.searchEarly();
    try (Lifetime lifetime = new Lifetime()) {
      Service service =
          Service.start(settings, LslSource::new, () -> Discovery.list(DISCOVERY_SECONDS));
      lifetime.atEnd(service::close);
      printAddresses(spec.commandLine().getOut(), service);
      ClassArchive archive = new ClassArchive();
      lifetime.atEnd(archive::close);
      archive.renewLater();
      lifetime.await(null);
    }
    return 0;
  }

  /** Loads liblsl, the kernels and JSON on another core while the flags are parsed. */
  static Thread loadAhead() {
    Thread thread =
        new Thread(
            () -> {
              Lsl.available();
              Simd.bits();
              ProtocolJson.error("");
            },
            "imago-loading");
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  static void printAddresses(PrintWriter out, Service service) {
    out.println("Console:    " + service.url());
    out.println("Game:       " + service.url() + "game");
    out.println("JSON lines: TCP port " + (service.port() + 1));
    out.flush();
  }

  static void printTotals(PrintWriter out, StationPort station) {
    StationPort.Counters totals = station.counters();
    out.printf(
        Locale.ROOT,
        "%d decisions, %d late, %d commands; median latency %d us.%n",
        totals.decisions(),
        totals.late(),
        totals.commands(),
        totals.latencyMicros().getValueAtPercentile(50));
    out.flush();
  }
}
