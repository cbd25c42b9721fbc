package org.imagobci.server.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.Lsl;
import org.imagobci.io.simulate.SimulatedEeg;
import org.imagobci.io.simulate.SimulatedSource;
import org.imagobci.io.simulate.SimulationSettings;
import org.imagobci.server.background.BackgroundProcess;
import org.imagobci.server.settings.ServiceSettings;
import org.imagobci.server.settings.Setting;
import org.imagobci.server.settings.Values;
import org.imagobci.server.station.Service;

/**
 * The process that shows {@link ClassArchive} which classes a start needs: {@code FOLDER}. It
 * serves a simulated person on a free loopback port up to the first decision, and uses no stream.
 */
final class StartRehearsal {
  private static final int PATIENCE_MILLIS = 60_000;

  private StartRehearsal() {}

  public static void main(String[] arguments) throws IOException {
    BackgroundProcess.enter();
    Imago.commandLine().parseArgs("serve", "--port=0");
    Lsl.available();
    StreamFacts.parse("<info><name>rehearsal</name></info>");

    SimulationSettings cap = SimulationSettings.DEFAULT;
    Path model = Path.of(arguments[0], "rehearsal.imago");
    ModelFile.write(
        model, Starter.fit(Prior.builtIn(), cap.labels(), cap.rateHz(), Starter.rules(null)));
    Path settings = Files.writeString(Path.of(arguments[0], "imago.toml"), "[stations.default]\n");
    Values values = new Values();
    Map.of(Setting.MODEL, model.toString(), Setting.DATA, arguments[0], Setting.PORT, "0")
        .forEach((setting, value) -> values.set(setting, List.of(value), "the rehearsal"));
    try (Service service =
            Service.start(
                ServiceSettings.resolve(values, Map.of(), settings),
                (source, warnings) -> new SimulatedSource(new SimulatedEeg(cap, 1), 1),
                List::of);
        Socket client = new Socket(InetAddress.getByName("127.0.0.1"), service.port() + 1)) {
      URI.create(service.url() + "v1/stations/default")
          .toURL()
          .openConnection(Proxy.NO_PROXY)
          .getInputStream()
          .close();
      client.setSoTimeout(PATIENCE_MILLIS);
      new BufferedReader(new InputStreamReader(client.getInputStream(), StandardCharsets.UTF_8))
          .lines()
          .filter(line -> line.contains("\"decision\""))
          .findFirst()
          .orElseThrow();
    }
    System.exit(0);
  }
}
