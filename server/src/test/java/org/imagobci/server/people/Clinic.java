package org.imagobci.server.people;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imagobci.core.ImagoException;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.xdf.XdfWriter;
import org.junit.jupiter.api.function.Executable;

/** Fills a data folder as sessions would. */
final class Clinic {
  static final Clock CLOCK = Clock.systemUTC();
  static final List<String> ONE_HAND = List.of("rest", "right");

  private Clinic() {}

  /** A session of one hand, with so many hits and misses. */
  static void play(People people, String id, int hits, int misses) {
    try (Visit visit = people.checkIn(id, "default");
        Scorer scorer = new Scorer(visit, CLOCK, Runnable::run, score -> {})) {
      scorer.model("model-1", ONE_HAND);
      for (int i = 0; i < hits + misses; i++) {
        trial(scorer, "right", i < hits ? "right" : null);
      }
    }
  }

  static void trial(Scorer scorer, String cue, String command) {
    scorer.trialStarted(cue, 0);
    if (command != null) {
      scorer.command(command);
    }
    scorer.trialEnded();
  }

  static Path write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  static Path write(Path file, Recording recording) throws IOException {
    Files.createDirectories(file.getParent());
    try (XdfWriter out = new XdfWriter(Files.newOutputStream(file))) {
      int signal =
          out.addSignal("Imago recording", "EEG", recording.rateHz(), recording.channels());
      int markers = out.addMarkers("Imago Markers", "Markers");
      int length = recording.length();
      double[] frames = new double[length * recording.channels().size()];
      recording.copyFrames(0, length, frames);
      double[] times =
          IntStream.range(0, length).mapToDouble(i -> i / recording.rateHz()).toArray();
      out.writeSamples(signal, frames, times, length);
      for (Event event : recording.events()) {
        out.writeMarker(markers, event.onsetSeconds(), event.code());
      }
    }
    return file;
  }

  /** Every file below a folder with its content. Reading the lock file would end its locks. */
  static Map<String, String> contents(Path folder) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file :
          all.filter(Files::isRegularFile).filter(each -> !each.endsWith(".lock")).toList()) {
        files.put(
            folder.relativize(file).toString().replace('\\', '/'),
            Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return files;
  }

  static void assertRefused(String words, Executable step) {
    String message = assertThrows(ImagoException.class, step).getMessage();
    assertTrue(message.contains(words), message);
  }
}
