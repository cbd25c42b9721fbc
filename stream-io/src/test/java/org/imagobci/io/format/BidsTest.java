package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BidsTest extends ReaderTestBase {
  private static final String STEM = "sub-01/eeg/sub-01_task-mi_run-1";
  private static final String EVENTS = STEM + "_events.tsv";

  private Path recording;

  /** Ten seconds at 100 Hz, with the event "own" at 1 s, and a level on E9 from 5 s. */
  @BeforeEach
  void record() throws IOException {
    Files.createDirectories(folder.resolve("sub-01/eeg"));
    recording =
        save(
            STEM + "_eeg.csv",
            IntStream.range(0, 1000)
                .mapToObj(
                    i ->
                        "%s,%s,%s,%s,%s,%s\n"
                            .formatted(
                                i / 100.0,
                                i % 7,
                                i % 11,
                                i % 13,
                                i < 500 ? 0 : 7,
                                i == 100 ? "own" : ""))
                .collect(Collectors.joining("", "time,C3,C4,Fp1,E9,marker\n", "")));
  }

  private Recording with(String markers) {
    ReadOptions options = new ReadOptions(markers, null, List.of(), null, false);
    return Recordings.inspect(recording, null, options).recording();
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, '\t', .", "UTF-16, '\t', ','", "windows-1252, ;, ','", "UTF-8, ',', ."})
  void readsEventsHoweverTheyWereSavedAgain(String charset, String separator, String mark)
      throws IOException {
    String table =
        "Onset (s)|duration|Trial Type|note\r\n2.125|3.500|\"left_hand\"|\"two\r\nlines\"\r\n|||\r\n8.000|n/a|fu\u00df|2\r\n";
    save(
        EVENTS,
        table.replace(".", mark).replace("|", separator).getBytes(Charset.forName(charset)));
    assertEquals(
        List.of(new Event(2.125, 3.5, "left_hand"), new Event(8, 0, "fu\u00df")),
        Recordings.read(recording).events());
  }

  @Test
  void letsTheUserChooseAColumnOrTheRecordingsOwnEvents() throws IOException {
    save(EVENTS, "onset\tduration\ttrial_type\tvalue\n2\t1\tleft\t5\n99\t1\tright\t6\n");
    assertWarns(Recordings.read(recording), "--markers none");
    assertWarns(Recordings.read(recording), "not used: 1 of 2");
    assertEquals(List.of("5@200"), events(with("value")));
    assertEquals(List.of("own@100"), events(with("none")));
    assertRefused("one of trial_type, value", () -> with("side"));
  }

  @ParameterizedTest
  @CsvSource({
    "n/a n/a n/a n/a n/a, 1 2 1 2 9, 1 2 1 2 9",
    "cue cue cue cue cue, 1 2 1 2 9, 1 2 1 2 9",
    "cue cue cue cue end, 1 2 1 2 9, cue/1 cue/2 cue/1 cue/2 end",
    "left left right right left, 1 2 3 4 5, left left right right left"
  })
  void takesValuesOnlyWhereTheyTellCuesApart(String types, String values, String codes)
      throws IOException {
    save(
        EVENTS,
        IntStream.range(0, 5)
            .mapToObj(i -> i + "\t" + types.split(" ")[i] + "\t" + values.split(" ")[i] + "\n")
            .collect(Collectors.joining("", "onset\ttrial_type\tvalue\n", "")));
    assertEquals(
        List.of(codes.split(" ")),
        Recordings.read(recording).events().stream().map(Event::code).toList());
  }

  @Test
  void inheritsATableOnlyWithinItsDataSetAndNeverFromAnotherRun() throws IOException {
    save("sub-01/eeg/sub-01_task-mi_run-10_events.tsv", "onset\ttrial_type\n3\tother\n");
    save("task-mi_events.tsv", "onset\ttrial_type\n4\tshared\n");
    assertEquals(List.of("own@100"), events(Recordings.read(recording)));
    save("dataset_description.json", "{}");
    assertEquals(List.of("shared@400"), events(Recordings.read(recording)));
  }

  @Test
  void namesTheTableAndTheRowThatItCannotRead() throws IOException {
    save(EVENTS, "onset\ttrial_type\n1\tleft\nsoon\tright\n");
    assertRefused("events.tsv: row 2 has \"soon\"", () -> Recordings.read(recording));
    save(EVENTS, "onset,trial_type\n1,5,left\n");
    assertRefused("row 1 has 3 cells", () -> Recordings.read(recording));
  }

  @Test
  void leavesOutChannelsThatAreBadOrNotEegAndDecodesTriggers() throws IOException {
    save(
        "sub-01/eeg/sub-01_channels.tsv",
        "name\ttype\tunits\tstatus\nFp1\tVEOG\tuV\tgood\nC3\tEEG\tuV\tgood\nC4\tEEG\tuV\tbad\nE9\tTRIG\tn/a\tn/a\n");
    Recording read = Recordings.read(recording);
    assertEquals(
        List.of(true, false, false, false), read.channels().stream().map(Channel::eeg).toList());
    assertEquals(List.of("own@100", "7@500"), events(read));
    assertWarns(read, "not used: C4 (bad), Fp1 (VEOG), E9 (TRIG)");
  }
}
