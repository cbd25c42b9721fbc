package org.imagobci.io.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.Inspection.StatedEvent;
import org.imagobci.io.recording.Event;

/**
 * The BCI competitions mark an evaluation trial with the unknown cue, 783, and publish its class, 1
 * to 4, in a separate file. This gives each such cue its real code.
 */
final class TrueLabels {
  private static final String UNKNOWN_CUE = "783";
  private static final List<String> CUES = List.of("769", "770", "771", "772");
  private static final Set<String> SEPARATE_FILES = Set.of("GDF", "EDF+", "BDF+");

  private TrueLabels() {}

  static boolean isCue(Event event) {
    return isUnknown(event) || CUES.contains(event.code());
  }

  private static boolean isUnknown(Event event) {
    return event.code().equals(UNKNOWN_CUE);
  }

  /** Fills unknown cues from a label file of the recording's name, or warns that there is none. */
  static Inspection applyFromBeside(Inspection read, Path recording) {
    if (!SEPARATE_FILES.contains(read.recording().format())
        || read.recording().events().stream().noneMatch(TrueLabels::isUnknown)) {
      return read;
    }
    String name = Companions.stem(recording);
    Optional<Path> found =
        Stream.of(name, "true_labels/" + name, "true_labels_" + name)
            .flatMap(stem -> Stream.of(stem + ".mat", stem + ".txt"))
            .map(recording::resolveSibling)
            .filter(Files::isRegularFile)
            .findFirst();
    String note =
        "Some cues are unknown (783); put their true labels beside it as " + name + ".mat.";
    if (found.isPresent()) {
      try {
        return apply(read, found.get());
      } catch (ImagoException e) {
        note = "Some cues stay unknown (783): " + e.getMessage();
      }
    }
    return with(read, read.recording().events(), read.events(), note);
  }

  static Inspection apply(Inspection read, Path file) {
    return FileErrors.naming(
        file,
        () -> {
          List<Event> stated =
              relabel(read.events().stream().map(StatedEvent::event).toList(), file);
          List<StatedEvent> all = new ArrayList<>();
          for (int i = 0; i < stated.size(); i++) {
            all.add(new StatedEvent(stated.get(i), read.events().get(i).sample()));
          }
          Iterator<StatedEvent> inSampleOrder =
              all.stream()
                  .filter(event -> event.sample().isPresent())
                  .sorted(Comparator.comparingInt(event -> event.sample().getAsInt()))
                  .iterator();
          List<Event> placed = new ArrayList<>();
          for (Event event : read.recording().events()) {
            placed.add(recoded(event, inSampleOrder.next().event().code()));
          }
          return with(read, placed, all, "The cues' classes are from " + file.getFileName() + ".");
        });
  }

  /** The file lists either every cue or only the unknown ones. */
  private static List<Event> relabel(List<Event> events, Path file) throws IOException {
    List<String> codes = codes(file);
    long cues = events.stream().filter(TrueLabels::isCue).count();
    long unknown = events.stream().filter(TrueLabels::isUnknown).count();
    if (codes.size() != cues && codes.size() != unknown) {
      throw new ImagoException(
          "it has "
              + codes.size()
              + " labels, but the recording has "
              + (cues + " cues, " + unknown + " of them unknown"));
    }
    Predicate<Event> listed = codes.size() == cues ? TrueLabels::isCue : TrueLabels::isUnknown;
    Iterator<String> next = codes.iterator();
    List<Event> result = new ArrayList<>();
    for (Event event : events) {
      String code = listed.test(event) ? next.next() : event.code();
      if (!isUnknown(event) && !code.equals(event.code())) {
        throw new ImagoException(
            "its label differs from the recording's cue at "
                + Numbers.rounded(event.onsetSeconds())
                + " s; it belongs to another recording");
      }
      result.add(recoded(event, code));
    }
    return result;
  }

  private static List<String> codes(Path file) throws IOException {
    List<String> labels = new ArrayList<>();
    if (MatFile.matches(BinaryFile.head(file))) {
      for (double value : MatFile.vector(file, "classlabel")) {
        labels.add(Double.isFinite(value) ? Numbers.plain(value) : "NaN");
      }
    } else {
      String text = TextFile.detect(file).text().replace('"', ' ').strip();
      labels.addAll(List.of(text.split("[\\s,;]+", Limits.EVENTS)));
      if (!labels.get(0).isEmpty() && Character.isLetter(labels.get(0).charAt(0))) {
        labels.remove(0);
      }
      labels.removeIf(String::isEmpty);
    }
    return labels.stream().map(TrueLabels::code).toList();
  }

  private static String code(String label) {
    double value = Numbers.parse(label, '.');
    for (int i = 0; i < CUES.size(); i++) {
      if (value == i + 1 || value == 769 + i) {
        return CUES.get(i);
      }
    }
    throw new ImagoException(
        "found the label " + FileErrors.quote(label) + "; expected 1 to 4, or 769 to 772");
  }

  private static Event recoded(Event event, String code) {
    return new Event(event.onsetSeconds(), event.durationSeconds(), code);
  }

  private static Inspection with(
      Inspection read, List<Event> placed, List<StatedEvent> stated, String note) {
    return Sidecars.with(read, read.recording().channels(), placed, stated, List.of(note));
  }
}
