package org.imagobci.server.cli;

import java.util.concurrent.Callable;
import org.imagobci.server.background.BackgroundProcess.Urgency;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code imago optimize}. */
@Command(name = "optimize", description = "Shorten later starts, with a file beside Imago's jar.")
final class OptimizeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    ClassArchive archive = new ClassArchive();
    Runtime.getRuntime().addShutdownHook(new Thread(archive::close));
    String file = archive.renew(Urgency.ALONE).toString();
    spec.commandLine().getOut().println(Terminal.plain(file + " is up to date."));
    return 0;
  }
}
