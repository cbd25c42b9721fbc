package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.imagobci.core.ImagoException;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** A scratch folder and the assertions that the readers' tests share. */
abstract class ReaderTestBase {
  @TempDir Path folder;

  Path save(String name, byte[] content) throws IOException {
    return Files.write(folder.resolve(name), content);
  }

  Path save(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  /** The name says nothing of the format. */
  Recording read(byte[] content) throws IOException {
    return Recordings.read(save("recording", content));
  }

  Recording read(String content) throws IOException {
    return Recordings.read(save("recording", content));
  }

  static Recording read(Path file, ReadOptions options) {
    return Recordings.inspect(file, null, options).recording();
  }

  /** The labels of the EEG channels. */
  static List<String> eeg(Recording recording) {
    return recording.channels().stream().filter(Channel::eeg).map(Channel::label).toList();
  }

  static List<String> labels(Recording recording) {
    return recording.channels().stream().map(Channel::label).toList();
  }

  /** Each event as "code@sample". */
  static List<String> events(Recording recording) {
    return recording.events().stream()
        .map(event -> event.code() + "@" + Math.round(event.onsetSeconds() * recording.rateHz()))
        .toList();
  }

  static void assertWarns(Recording recording, String words) {
    assertTrue(
        recording.warnings().stream().anyMatch(warning -> warning.contains(words)),
        recording.warnings().toString());
  }

  static void assertRefused(String words, Executable reading) {
    String message = assertThrows(ImagoException.class, reading).getMessage();
    assertTrue(message.contains(words), message);
  }
}
