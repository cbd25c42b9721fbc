package org.imagobci.server.session;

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
import java.time.Clock;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import org.imagobci.core.ring.SampleRing;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.server.protocol.Replies.RecordingState;
import org.imagobci.server.settings.StationSettings;
import org.imagobci.server.settings.Values;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SessionRecorderTest {
  private static final List<Channel> CHANNELS =
      List.of(new Channel("C3", Channel.MICROVOLTS, true), new Channel("Trigger", "", false));

  @TempDir Path folder;
  private final SampleRing ring = new SampleRing(2, 400);
  private final DiskThreads disk = new DiskThreads("bed");
  private final Queue<Runnable> news = new ConcurrentLinkedQueue<>();
  private final Semaphore stall = new Semaphore(0);
  private long room = Long.MAX_VALUE;

  private SessionRecorder recorder() {
    SessionContext context =
        new SessionContext(
            StationSettings.of("bed", new Values()),
            new StationClock(() -> ring.written() * 10_000_000, Clock.systemUTC()),
            () -> 0,
            null,
            null,
            disk,
            news::add,
            () -> {});
    SessionRecorder recorder = new SessionRecorder(context, this::create, "P-01");
    recorder.enable(true);
    recorder.connected(
        new StreamDescription("Neuroscan", "", "neuroscan-acquire", 100, CHANNELS, List.of()),
        ring);
    return recorder;
  }

  private SessionFolder.NewFile create(String kind) throws IOException {
    SessionFolder.NewFile file = SessionFolder.ofStation(folder, "bed").newRecording(kind);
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
    return new SessionFolder.NewFile(file.path(), limited);
  }

  /** Each sample's value is its number, and the trigger is up for a tenth of each second. */
  private void second(SessionRecorder recorder) {
    for (int i = 0; i < 100; i++) {
      long sample = ring.written();
      ring.write(new double[] {sample, i / 10 == 5 ? 7 : 0}, new double[] {sample / 100.0}, 1);
    }
    recorder.keepUp(true);
  }

  private void runDisk() {
    disk.await(60);
    while (!news.isEmpty()) {
      news.remove().run();
    }
  }

  private Recording newest() {
    return Recordings.read(SessionFolder.ofStation(folder, "bed").recordings().get(0));
  }

  @Test
  void aFileThatIsNeverClosedHoldsAllThatWasFlushedAndEachTriggerOnce() {
    SessionRecorder recorder = recorder();
    recorder.mark(0.5, "7");
    recorder.note(Track.DECISIONS, 0.6, "{}".getBytes(StandardCharsets.UTF_8));
    second(recorder);
    runDisk();
    assertEquals(100, newest().length());
    assertEquals(99, newest().samples()[0][99]);
    assertEquals(List.of(new Event(0.5, 0, "7")), newest().events());
    recorder.disconnected();
    runDisk();
  }

  @Test
  void aFullDiskEndsTheFileReadablyAndRecordingCanBeSwitchedOnAgain() {
    SessionRecorder recorder = recorder();
    second(recorder);
    runDisk();
    room = 500;
    second(recorder);
    runDisk();
    assertEquals(
        new RecordingState(true, null, "Recording stopped: No space left on device."),
        recorder.state());
    assertTrue(newest().length() >= 100);

    room = Long.MAX_VALUE;
    recorder.enable(true);
    second(recorder);
    recorder.disconnected();
    runDisk();
    assertNull(recorder.state().error());
    assertEquals(200, newest().samples()[0][0]);
  }

  @Test
  void aStalledDiskQueuesNoWorkAndLosesOnlyWhatTheRingCouldNotHold() {
    SessionRecorder recorder = recorder();
    disk.recording().execute(stall::acquireUninterruptibly);
    for (int i = 0; i < 20; i++) {
      second(recorder);
    }
    assertTrue(((ThreadPoolExecutor) disk.recording()).getQueue().size() <= 2);
    recorder.disconnected();
    stall.release();
    runDisk();
    float[] kept = newest().samples()[0];
    assertEquals(1999, kept[kept.length - 1]);
    assertEquals(200, kept.length);
  }

  @Test
  void eachFileNamesItsPersonModelAndAmplifier() throws IOException {
    SessionRecorder recorder = recorder();
    for (String model : List.of("first", "<second>")) {
      recorder.model(model);
      second(recorder);
    }
    recorder.disconnected();
    runDisk();
    List<Path> files = SessionFolder.ofStation(folder, "bed").recordings();
    assertEquals(2, files.size());
    String text = Files.readString(files.get(0), StandardCharsets.ISO_8859_1);
    assertTrue(text.contains("<person>P-01</person><model>&lt;second&gt;</model>"));
    assertTrue(text.contains("<amplifier>Neuroscan</amplifier>"));
  }

  @Test
  void makesNoFileWhileSwitchedOff() {
    SessionRecorder recorder = recorder();
    recorder.enable(false);
    second(recorder);
    runDisk();
    assertFalse(Files.exists(folder.resolve("station-bed")));
  }
}
