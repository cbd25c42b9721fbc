package org.imagobci.server.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Console;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.imagobci.calibration.model.AtomicFile;
import org.imagobci.core.ImagoException;
import org.imagobci.server.people.Assignment;
import org.imagobci.server.people.People;
import org.imagobci.server.people.Person;
import org.imagobci.server.people.PersonHistory;
import org.imagobci.server.people.PersonId;
import org.imagobci.server.people.PersonZip;
import org.imagobci.server.people.Refit;
import org.imagobci.server.people.RefitOutcome;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** {@code imago people}. It shares the data folder with any running service. */
@Command(
    name = "people",
    description = "Lists people, and reports on, exports, imports or deletes one.",
    synopsisSubcommandLabel = "[COMMAND]")
final class PeopleCommand implements Runnable {
  private static final String NOTE = "A note. It should not identify the person.";
  private static final String SIDE = "The affected side: left, right or none.";

  @Spec private CommandSpec spec;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      scope = ScopeType.INHERIT,
      description = "The data folder. Default: imago-data, or without one that of imago open.")
  private Path data = usualData();

  @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print one JSON value.")
  private boolean json;

  @Override
  public void run() {
    list();
  }

  @Command(name = "list", description = "Lists everyone, last seen first. This is the default.")
  void list() {
    List<ObjectNode> all = withPeople(People::list);
    print(
        all,
        all.isEmpty() ? "Nobody is in " + data.toAbsolutePath() + " yet." : PeopleText.list(all));
  }

  @Command(name = "add", description = "Adds a person.")
  void add(
      @Parameters(paramLabel = "ID") String id,
      @Option(names = "--side", paramLabel = "SIDE", description = SIDE) @Nullable String side,
      @Option(names = "--note", paramLabel = "TEXT", description = NOTE) @Nullable String note) {
    Person person = withPeople(people -> people.add(id, details(side, note, null)));
    print(person, "Added " + person.id() + ".");
  }

  @Command(name = "edit", description = "Changes a person's side, note or refit.")
  void edit(
      @Parameters(paramLabel = "ID") String id,
      @Option(names = "--side", paramLabel = "SIDE", description = SIDE) @Nullable String side,
      @Option(names = "--note", paramLabel = "TEXT", description = NOTE) @Nullable String note,
      @Option(
              names = "--refit",
              paramLabel = "NAME",
              description = "The decoder for their refits; off; or default, for the service's.")
          @Nullable String refit) {
    if (side == null && note == null && refit == null) {
      throw new ParameterException(
          spec.subcommands().get("edit"), "Give --side, --note or --refit.");
    }
    Person person = withPeople(people -> people.edit(id, details(side, note, refit)));
    print(person, "Changed " + person.id() + ".");
  }

  @Command(name = "report", description = "Shows a person's sessions, or saves them as a report.")
  void report(
      @Parameters(paramLabel = "ID") String id,
      @Option(
              names = {"-o", "--output"},
              paramLabel = "FILE",
              description = "A printable page (.html) or a table (.csv).")
          @Nullable Path file) {
    PersonHistory history = withPeople(people -> PersonHistory.of(people, id));
    if (file == null) {
      print(history.json(), PeopleText.sessions(history.json()));
      return;
    }
    boolean table = file.toString().toLowerCase(Locale.ROOT).endsWith(".csv");
    byte[] text = (table ? history.csv() : history.report()).getBytes(StandardCharsets.UTF_8);
    AtomicFile.write(file, out -> out.write(text));
    print(history.json(), "Wrote " + file + ".");
  }

  @Command(name = "export", description = "Saves all of a person as one zip.")
  void export(
      @Parameters(paramLabel = "ID") String id,
      @Option(
              names = {"-o", "--output"},
              paramLabel = "FILE",
              description = "Default: ID.zip.")
          @Nullable Path output) {
    AtomicFile.Content zip = withPeople(people -> PersonZip.export(people, id));
    Path file = output == null ? Path.of(id + ".zip") : output;
    AtomicFile.write(file, zip);
    print(Map.of("file", file.toString()), "Wrote " + file + ".");
  }

  @Command(name = "import", description = "Adds the person in an exported zip.")
  void importZip(
      @Parameters(paramLabel = "FILE") Path file,
      @Option(names = "--as", paramLabel = "ID", description = "Another ID, if theirs is taken.")
          @Nullable String id) {
    Person person = withPeople(people -> PersonZip.importFile(people, file, id));
    print(person, "Imported " + person.id() + ".");
  }

  @Command(
      name = "delete",
      description = "Removes a person with their models, recordings and sessions, for good.")
  void delete(
      @Parameters(paramLabel = "ID") String id,
      @Option(
              names = {"-y", "--yes"},
              description = "Do not ask at a terminal.")
          boolean yes) {
    Console terminal = System.console();
    if (!yes && terminal != null) {
      String typed =
          terminal.readLine("This cannot be undone. Type %s to delete: ", PersonId.check(id));
      if (typed == null || !typed.strip().equalsIgnoreCase(id)) {
        throw new ImagoException("That was not the ID, so nobody was deleted.");
      }
    }
    try (People people = open()) {
      people.delete(id);
    }
    print(Map.of("deleted", id), "Deleted " + id + ".");
  }

  @Command(
      name = "assign",
      description =
          "Gives a person models and recordings. A station's are moved, and others copied. Without files, it lists the stations'.")
  void assign(
      @Parameters(index = "0", paramLabel = "ID") String id,
      @Parameters(
              index = "1..*",
              paramLabel = "FILE",
              description = "A path, or a name from that list.")
          @Nullable List<String> names) {
    try (People people = open()) {
      Assignment assignment = new Assignment(people);
      Map<String, Path> unassigned = assignment.unassigned();
      if (names == null) {
        print(
            unassigned.keySet(),
            unassigned.isEmpty()
                ? "No station has files of its own."
                : String.join("\n", unassigned.keySet()));
        return;
      }
      Person person =
          assignment.assign(
              id,
              names.stream().map(name -> unassigned.getOrDefault(name, Path.of(name))).toList());
      print(
          person,
          "Assigned to "
              + person.id()
              + ", "
              + (person.model() == null
                  ? "who has no model yet."
                  : "whose model is " + person.model() + "."));
    }
  }

  @Command(
      name = "refit",
      description =
          "Fits a model to a person's recordings. It replaces theirs only if it wins on their latest trials.")
  void refit(
      @Parameters(paramLabel = "ID") String id,
      @Option(
              names = "--decoder",
              paramLabel = "NAME",
              description = "As in calibrate. Default: the person's choice, or auto.")
          @Nullable String decoder,
      @Mixin PriorOptions priorOptions) {
    RefitOutcome outcome =
        withPeople(people -> Refit.run(people, id, decoder, priorOptions.prior()));
    print(outcome, outcome.text());
  }

  private static UnaryOperator<Person> details(
      @Nullable String side, @Nullable String note, @Nullable String refit) {
    return before -> {
      Person person = note == null ? before : before.withNote(note);
      if (side != null) {
        person =
            person.withAffectedSide(
                side.equalsIgnoreCase("none") ? null : side.toLowerCase(Locale.ROOT));
      }
      return refit == null
          ? person
          : person.withRefitDecoder(refit.equals("default") ? null : refit);
    };
  }

  private static Path usualData() {
    Path served = Path.of("imago-data");
    Path opened = Desktop.ofThisUser().dataFolder();
    return Files.exists(served) || !Files.isDirectory(opened) ? served : opened;
  }

  private People open() {
    return new People(data, Clock.systemDefaultZone());
  }

  private <T> T withPeople(Function<People, T> step) {
    try (People people = open()) {
      return step.apply(people);
    }
  }

  private void print(Object value, String text) {
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      Json.print(out, value);
    } else {
      text.lines().forEach(line -> out.println(Terminal.plain(line)));
      out.flush();
    }
  }
}
