package org.imagobci.server.cli;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.SSLHandshakeException;
import org.imagobci.core.ImagoException;
import org.imagobci.server.settings.ServiceSettings;
import org.imagobci.server.settings.Setting;
import org.imagobci.server.settings.Values;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code imago open}, which the launchers to double-click run. */
@Command(
    name = "open",
    description = "Open the console in a browser, and start the service unless it is running.",
    sortOptions = false)
final class OpenCommand implements Callable<Integer> {
  private static final int START_SECONDS = 60;
  private static final int ANSWER_MILLIS = 5000;

  private final Desktop desktop = Desktop.ofThisUser();

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The data folder, which may hold an imago.toml. Default: the user's own.")
  private @Nullable Path data;

  @Spec private CommandSpec spec;

  @Spec
  void addFlags(CommandSpec command) {
    SettingFlags.add(command, List.of(Setting.PORT));
  }

  @Override
  public Integer call() {
    Path folder = (data == null ? desktop.dataFolder() : data).toAbsolutePath();
    Path file = folder.resolve("imago.toml");
    Path config = Files.exists(file) ? file : null;
    Values flags = SettingFlags.given(spec, List.of(Setting.PORT));
    var server = ServiceSettings.resolve(flags, System.getenv(), config).server();
    if (server.port() == 0) {
      throw new ParameterException(spec.commandLine(), "open needs a fixed port, not 0.");
    }
    String url = address(server.certificate() != null, server.host(), server.port());
    List<String> serve =
        new ArrayList<>(List.of("serve", "--data=" + folder, "--port=" + server.port()));
    if (config != null) {
      serve.add("--config=" + config);
    }
    // The lock tells a second double-click that the first is still starting.
    try (FileChannel lock =
        FileChannel.open(Files.createDirectories(folder).resolve(".open"), CREATE, WRITE)) {
      if (lock.tryLock() == null || answers(url)) {
        say("Imago is running already, at " + url);
        if (!showOnceUp(url)) {
          throw new ImagoException(
              "It does not answer there. Close its window, and start it again.");
        }
        return 0;
      }
      say("Imago keeps its data in " + folder);
      say("Leave this window open while you work. Closing it stops Imago.");
      Thread opener = new Thread(() -> showOnceUp(url), "imago-opener");
      opener.setDaemon(true);
      opener.start();
      return Imago.commandLine("serve").execute(serve.toArray(String[]::new));
    } catch (IOException e) {
      throw new ImagoException(
          "Cannot use " + folder + " as the data folder (" + e + "). Name another with --data.", e);
    }
  }

  static String address(boolean secure, String host, int port) {
    String name = List.of("0.0.0.0", "::").contains(host) ? "127.0.0.1" : host;
    boolean bare = name.contains(":") && !name.startsWith("[");
    return (secure ? "https://" : "http://") + (bare ? "[" + name + "]" : name) + ":" + port + "/";
  }

  /** Returns false if the service never answers. */
  private boolean showOnceUp(String url) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(START_SECONDS);
    while (!answers(url)) {
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
    }
    try {
      desktop.browse(url);
    } catch (IOException e) {
      say("No browser could be started. Open " + url + " in one.");
    }
    return true;
  }

  /** Asks for a file that needs no token, and that another program on the port would not have. */
  static boolean answers(String url) {
    try {
      URLConnection request =
          URI.create(url + "static/imago.js").toURL().openConnection(Proxy.NO_PROXY);
      request.setConnectTimeout(ANSWER_MILLIS);
      request.setReadTimeout(ANSWER_MILLIS);
      try (InputStream reply = request.getInputStream()) {
        return new String(reply.readNBytes(200), StandardCharsets.UTF_8).contains("Imago client");
      }
    } catch (SSLHandshakeException ownCertificate) {
      // Whether to trust it is for the browser to say.
      return true;
    } catch (IOException | IllegalArgumentException e) {
      return false;
    }
  }

  private void say(String line) {
    PrintWriter out = spec.commandLine().getOut();
    out.println(Terminal.plain(line));
    out.flush();
  }
}
