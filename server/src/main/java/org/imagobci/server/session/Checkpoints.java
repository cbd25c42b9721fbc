package org.imagobci.server.session;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.imagobci.calibration.model.CheckpointFile;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.Adaptation;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps what each model has adapted. A checkpoint is named after the hash of its model's file and
 * the mode, so no other model finds it, and a run that only recentres leaves learning untouched.
 */
final class Checkpoints {
  private static final Logger LOG = LoggerFactory.getLogger(Checkpoints.class);

  /** Windows limits a path's length; the whole hash is inside the file. */
  private static final int NAME_DIGITS = 16;

  private final String station;
  private final SessionFolder folder;
  private final Executor disk;

  /** Only the newest state waits for a slow disk. */
  private final Map<Path, CheckpointFile> waiting = new ConcurrentHashMap<>();

  private boolean failing;

  Checkpoints(String station, SessionFolder folder, Executor disk) {
    this.station = station;
    this.folder = folder;
    this.disk = disk;
  }

  /** Takes a snapshot now, and writes it on the disk thread. */
  void save(String modelHash, Adaptation adaptation) {
    Path file = file(modelHash, adaptation);
    if (waiting.put(file, new CheckpointFile(modelHash, adaptation.checkpoint())) == null) {
      disk.execute(() -> write(file));
    }
  }

  /** Goes on from the model's checkpoint, and says whether there was a sound one. It blocks. */
  boolean resume(String modelHash, Adaptation adaptation) {
    Path file = file(modelHash, adaptation);
    if (!Files.exists(file)) {
      return false;
    }
    try {
      CheckpointFile checkpoint = CheckpointFile.read(file);
      if (!checkpoint.modelFingerprint().equals(modelHash)) {
        throw new ImagoException("The checkpoint " + file + " belongs to another model.");
      }
      adaptation.resume(checkpoint.state());

      return true;
    } catch (ImagoException e) {
      LOG.warn("{}: {} Starting from the calibrated model.", station, e.getMessage());
      adaptation.reset();
      return false;
    }
  }

  private Path file(String modelHash, Adaptation adaptation) {
    return folder.checkpoint(modelHash.substring(0, NAME_DIGITS) + "-" + adaptation.mode().word());
  }

  private void write(Path file) {
    CheckpointFile state = waiting.remove(file);
    if (state == null) {
      return;
    }
    try {
      Files.createDirectories(file.getParent());
      folder.sweepDrafts();
      state.write(file);
      failing = false;
    } catch (IOException e) {
      report(SessionFolder.describe(e));
    } catch (ImagoException e) {
      report(String.valueOf(e.getMessage()));
    }
  }

  private void report(String reason) {
    if (!failing) {
      LOG.warn("{}: the checkpoint was not saved: {}", station, reason);
    }
    failing = true;
  }
}
