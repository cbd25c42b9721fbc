package org.imagobci.server.record;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.source.StreamDescription;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveTest {
  private static final List<Channel> CHANNELS =
      List.of(new Channel("C3", Channel.MICROVOLTS, true), new Channel("Trigger", "", false));

  @TempDir Path folder;
  private final SampleRing ring = new SampleRing(2, 400);
  private final List<Runnable> diskWork = new ArrayList<>();
  private long room = Long.MAX_VALUE;

  private Archive archive() {
    Archive archive = new Archive("bed", this::create, true, diskWork::add, Runnable::run);
    archive.connected(
        new StreamDescription("Neuroscan", "", "neuroscan-acquire", 100, CHANNELS, List.of()),
        ring);
    return archive;
  }

  private DataFolder.NewFile create(String kind) throws IOException {
    DataFolder.NewFile file = new DataFolder(folder, "bed").newRecording(kind);
    OutputStream limited =
        new FilterOutputStream(file.out()) {
          @Override
          public void write(int value) throws IOException {
            if (room-- <= 0) {
              throw new IOException("No space left on device");
            }
            out.write(value);
          }
        };
    return new DataFolder.NewFile(file.path(), limited);
  }

  /** Each sample's value is its number, and the trigger is up for a tenth of each second. */
  private void second(Archive archive) {
    for (int i = 0; i < 100; i++) {
      long sample = ring.written();
      ring.write(new double[] {sample, i / 10 == 5 ? 7 : 0}, new double[] {sample / 100.0}, 1);
    }
    archive.keepUp(true);
  }

  private void runDisk() {
    while (!diskWork.isEmpty()) {
      diskWork.remove(0).run();
    }
  }

  private Recording newest() {
    return Recordings.read(new DataFolder(folder, "bed").recordings().get(0));
  }

  @Test
  void aFileThatIsNeverClosedHoldsAllThatWasFlushedAndEachTriggerOnce() {
    Archive archive = archive();
    archive.mark(0.5, "7");
    archive.note(Track.DECISIONS, 0.6, "{}".getBytes(StandardCharsets.UTF_8));
    second(archive);
    runDisk();
    assertEquals(100, newest().length());
    assertEquals(99, newest().samples()[0][99]);
    assertEquals(List.of(new Event(0.5, 0, "7")), newest().events());
    archive.disconnected();
    runDisk();
  }

  @Test
  void aFullDiskEndsTheFileReadablyAndRecordingCanBeSwitchedOnAgain() {
    Archive archive = archive();
    second(archive);
    runDisk();
    room = 500;
    second(archive);
    runDisk();
    assertEquals(
        new Archive.State(true, null, "Recording stopped: No space left on device."),
        archive.state());
    assertTrue(newest().length() >= 100);

    room = Long.MAX_VALUE;
    archive.enable(true);
    second(archive);
    archive.disconnected();
    runDisk();
    assertNull(archive.state().error());
    assertEquals(200, newest().samples()[0][0]);
  }

  @Test
  void aStalledDiskQueuesNoWorkAndLosesOnlyWhatTheRingCouldNotHold() {
    Archive archive = archive();
    for (int i = 0; i < 20; i++) {
      second(archive);
    }
    assertEquals(1, diskWork.size());
    archive.disconnected();
    runDisk();
    float[] kept = newest().samples()[0];
    assertEquals(1999, kept[kept.length - 1]);
    assertEquals(200, kept.length);
  }

  @Test
  void makesNoFileWhileSwitchedOff() {
    Archive archive = archive();
    archive.enable(false);
    second(archive);
    runDisk();
    assertFalse(Files.exists(folder.resolve("station-bed")));
  }
}
