package org.imagobci.server.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.imagobci.calibration.calibrate.PriorBuilder;
import org.imagobci.calibration.model.AtomicFile;
import org.imagobci.calibration.model.PriorFile;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.ReadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code imago prior}. */
@Command(
    name = "prior",
    description =
        "Summarises many people's recordings, for the starter and for auto to start from.")
final class PriorCommand implements Callable<Integer> {
  /** The files of a folder that are recordings, and not their companions, notes or models. */
  private static final Pattern RECORDING =
      Pattern.compile("(?i)[^.].*\\.(xdfz?|edf|bdf|gdf|vhdr|set|fif|cnt)");

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Recordings, or one folder of them for each person, such as people/ID.")
  private List<Path> inputs;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "PRIOR",
      description = "The file to write, such as clinic.prior.")
  private Path output;

  @Option(
      names = "--id-pattern",
      paramLabel = "REGEX",
      description =
          "The part of a file's name that names its person, as in 'S[0-9]+' (default: its folder's name).")
  private @Nullable Pattern idPattern;

  @Mixin private FileOptions.WithClasses fileOptions;

  @Option(names = "--with-built-in", description = "Also keeps the people of the built-in prior.")
  private boolean withBuiltIn;

  @Option(
      names = "--credit",
      paramLabel = "TEXT",
      description = "Whose recordings these are, and their licence.")
  private String credit = "";

  @Override
  public Integer call() throws IOException {
    Map<String, String> codes = fileOptions.codes();
    ReadOptions reading = fileOptions.reading();
    if (!codes.isEmpty()
        && (!Prior.CLASSES.containsAll(codes.values())
            || codes.values().stream().distinct().count() < 2)) {
      throw fileOptions.usage("A prior takes two or three of the classes left, right and rest.");
    }
    if (!fileOptions.trueLabels(inputs.size()).isEmpty()) {
      throw fileOptions.usage(
          "A prior takes recordings whose cues are known, and no --true-labels.");
    }
    Map<String, List<Path>> people = filesByPerson();
    AtomicFile.checkWritable(output);
    people.values().forEach(files -> AtomicFile.checkDistinct(output, files));
    List<PriorFile.Member> members = summarise(people, codes, reading);
    if (members.isEmpty()) {
      throw new ImagoException("Nobody's recordings could be used, so no prior is written.");
    }
    PriorFile base = (withBuiltIn ? Prior.builtIn() : Prior.NONE).statistics();
    base.people().stream().filter(each -> !people.containsKey(each.id())).forEach(members::add);
    new PriorFile((credit + " " + base.credit()).strip(), members).write(output);
    PrintWriter out = spec.commandLine().getOut();
    for (PriorFile.Member member : members) {
      out.println(
          Terminal.plain(
              "%s: %s electrodes; %s"
                  .formatted(
                      member.id(),
                      member.electrodes().size(),
                      String.join(", ", member.classMeans().keySet()))));
    }
    out.println("Wrote " + output + ". Give it to calibrate, evaluate or serve with --prior.");
    out.flush();
    return 0;
  }

  private List<PriorFile.Member> summarise(
      Map<String, List<Path>> people, Map<String, String> codes, ReadOptions reading) {
    List<PriorFile.Member> members = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    try (ProgressBars progress = new ProgressBars()) {
      people.forEach(
          (id, files) -> {
            progress.at("Summarising", (double) (members.size() + warnings.size()) / people.size());
            try {
              members.add(PriorBuilder.summarise(id, files, codes, reading));
            } catch (ImagoException e) {
              warnings.add("Warning: " + id + " is left out. " + e.getMessage());
            }
          });
    }
    warnings.stream().map(Terminal::plain).forEach(spec.commandLine().getErr()::println);
    return members;
  }

  private Map<String, List<Path>> filesByPerson() throws IOException {
    Map<String, List<Path>> people = new TreeMap<>();
    for (Path input : inputs) {
      if (!Files.exists(input)) {
        throw new ImagoException(input + ": there is no such file or folder.");
      }
      boolean folder = Files.isDirectory(input);
      Path home = input.toAbsolutePath().resolve(folder ? "." : "..").normalize();
      if (folder && idPattern == null) {
        people.putIfAbsent(String.valueOf(home.getFileName()), new ArrayList<>());
      }
      for (Path file : folder ? recordingsIn(input) : List.of(input)) {
        people.computeIfAbsent(idOf(file, home), id -> new ArrayList<>()).add(file);
      }
    }
    return people;
  }

  private String idOf(Path file, Path folder) {
    if (idPattern == null) {
      return String.valueOf(folder.getFileName());
    }
    Matcher id = idPattern.matcher(String.valueOf(file.getFileName()));
    if (!id.find()) {
      throw new ImagoException(
          "The name of " + file + " does not hold the --id-pattern " + idPattern + ".");
    }
    return id.group();
  }

  private static List<Path> recordingsIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("."))) {
      return files
          .filter(file -> RECORDING.matcher(String.valueOf(file.getFileName())).matches())
          .sorted()
          .toList();
    }
  }
}
