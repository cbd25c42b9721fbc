package org.imagobci.server.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import org.imagobci.core.ImagoException;
import org.imagobci.io.windows.WideArguments;
import org.slf4j.LoggerFactory;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. It exits with 0 on success, 2 for wrong usage and 1 for any other failure. */
@Command(
    name = "imago",
    description = "Turns live EEG into motor-imagery commands.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Imago.Version.class,
    sortOptions = false)
public final class Imago {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          ServeCommand.class,
          OpenCommand.class,
          PeopleCommand.class,
          CalibrateCommand.class,
          EvaluateCommand.class,
          PriorCommand.class,
          InspectCommand.class,
          StreamsCommand.class,
          DoctorCommand.class,
          OptimizeCommand.class,
          ReplayCommand.class,
          SimulateCommand.class);

  private Imago() {}

  public static void main(String[] given) throws InterruptedException {
    String[] arguments = WideArguments.restore(given);
    boolean serves = arguments.length > 0 && arguments[0].equals("serve");
    Thread loading = serves ? ServeCommand.loadAhead() : null;
    int code = run(commandLine(arguments), arguments);
    if (loading != null) {
      // An exit in the middle of loading liblsl would leave its file behind.
      loading.join();
    }
    System.exit(code);
  }

  /**
   * The parser with its handling of failures. Reading a command's flags takes time, so it has only
   * the command that the arguments begin with, and all if they name none or need the others.
   */
  static CommandLine commandLine(String... arguments) {
    CommandLine parser = new CommandLine(new Imago());
    String first = arguments.length == 0 ? "" : arguments[0];
    COMMANDS.stream()
        .filter(command -> command.getAnnotation(Command.class).name().equals(first))
        .findFirst()
        .ifPresentOrElse(
            parser::addSubcommand,
            () -> {
              COMMANDS.forEach(parser::addSubcommand);
              parser
                  .addSubcommand(new CommandLine.HelpCommand())
                  .addSubcommand("completion", new AutoComplete.GenerateCompletion());
            });
    return parser
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(Imago::wrongUsage)
        .setExecutionExceptionHandler((failure, command, parsed) -> failed(command, failure));
  }

  static int run(CommandLine commandLine, String... arguments) {
    try {
      return commandLine.execute(arguments);
    } catch (OutOfMemoryError e) {
      commandLine
          .getErr()
          .println(
              "imago: Out of memory, with a heap of "
                  + (Runtime.getRuntime().maxMemory() >> 20)
                  + " MB. Give it more, as in JAVA_OPTS=-Xmx4g, or use fewer files or channels.");
      return 1;
    }
  }

  private static int wrongUsage(ParameterException failure, String[] arguments) {
    CommandLine command = failure.getCommandLine();
    PrintWriter err = command.getErr();
    if (arguments.length == 0) {
      command.usage(err);
    } else {
      err.println("imago: " + Terminal.plain(String.valueOf(failure.getMessage())));
      UnmatchedArgumentException.printSuggestions(failure, err);
      err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return 2;
  }

  private static int failed(CommandLine command, Exception failure) {
    // Parallel work wraps what its threads throw.
    Throwable cause = failure;
    while (!(cause instanceof ImagoException) && cause.getCause() != null) {
      cause = cause.getCause();
    }
    String message =
        cause instanceof ImagoException
            ? String.valueOf(cause.getMessage())
            : "Unexpected failure: " + cause;
    command.getErr().println("imago: " + Terminal.plain(message));
    if (!(cause instanceof ImagoException)) {
      LoggerFactory.getLogger(Imago.class).debug("Where it failed", failure);
    }
    return 1;
  }

  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "Imago "
            + Objects.requireNonNullElse(
                Imago.class.getPackage().getImplementationVersion(), "(development)")
      };
    }
  }
}
