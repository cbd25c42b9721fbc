package org.imagobci.server.guided;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.Model;
import org.imagobci.server.background.BackgroundProcess;
import org.imagobci.server.background.BackgroundProcess.Urgency;
import org.imagobci.server.guided.TrainingProcess.News;
import org.imagobci.server.guided.TrainingProcess.Order;
import org.imagobci.server.guided.TrainingProcess.Trained;
import org.imagobci.server.protocol.CalibrationPlan;
import org.imagobci.server.protocol.ServerMessage.CalibrationResult;
import org.imagobci.server.session.LoadedModel;
import org.imagobci.server.session.ModelStore;
import org.imagobci.server.session.Session;
import org.imagobci.server.session.SessionContext;
import org.imagobci.server.session.SessionFolder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has a {@link TrainingProcess} turn one guided calibration's files into a model and a report. */
final class Training {
  private static final Logger LOG = LoggerFactory.getLogger(Training.class);

  /** Hears of it on the decoding thread, until it is cancelled. */
  interface Listener {
    void progress(String step, double fraction);

    /**
     * The model is saved.
     *
     * @param model null if it is at chance, and a better one is in use
     */
    void done(CalibrationResult result, Model.Score score, @Nullable LoadedModel model);

    void failed(String reason);
  }

  private final SessionContext context;
  private final String station;
  private final Session session;
  private final Listener listener;
  private volatile boolean cancelled;
  private volatile @Nullable ProcessHandle process;

  Training(SessionContext context, Session session, Listener listener) {
    this.context = context;
    this.session = session;
    this.listener = listener;
    station = context.settings().name();
  }

  /** Refuses a plan that could not be trained, before the person has sat through it. */
  static void check(CalibrationPlan plan) {
    TrainingProcess.options(plan);
  }

  /** Starts once the files are closed. */
  void start(CalibrationPlan plan, List<CompletableFuture<@Nullable Path>> files) {
    context.inBackground(
        "training",
        () ->
            run(
                plan,
                files.stream().map(CompletableFuture::join).filter(Objects::nonNull).toList()));
  }

  void cancel() {
    cancelled = true;
    ProcessHandle running = process;
    if (running != null) {
      running.destroyForcibly();
    }
  }

  private void run(CalibrationPlan plan, List<Path> files) {
    Path draft = session.folder().root().resolve("training-" + UUID.randomUUID() + ".part");
    try {
      Path prior = context.settings().prior();
      Trained trained =
          train(
              new Order(
                  plan,
                  files.stream().map(Path::toString).toList(),
                  prior == null ? null : prior.toString(),
                  draft.toString()));
      if (!cancelled) {
        Model model = ModelFile.read(draft);
        draft.toFile().delete();
        keep(model, trained);
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      if (!cancelled) {
        String reason = TrainingProcess.reason(e);
        LOG.error("{}: the calibration failed. {}", station, reason);
        LOG.debug("Where it failed", e);
        tell(() -> listener.failed(reason));
      }
    } finally {
      draft.toFile().delete();
    }
  }

  private Trained train(Order order) throws IOException {
    Process started =
        BackgroundProcess.java(Urgency.SOMEONE_WAITS, List.of(TrainingProcess.class.getName()))
            .start();
    process = started.toHandle();
    try (BufferedReader output = started.inputReader(StandardCharsets.UTF_8)) {
      if (cancelled) {
        throw new CancellationException();
      }
      OutputStream input = started.getOutputStream();
      input.write(TrainingProcess.JSON.writeValueAsBytes(order));
      input.write('\n');
      input.flush();
      return follow(output);
    } finally {
      started.destroyForcibly().onExit().join();
    }
  }

  private Trained follow(BufferedReader output) throws IOException {
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (!line.startsWith(TrainingProcess.MARK)) {
        LOG.info("{}: training: {}", station, line);
        continue;
      }
      News news =
          TrainingProcess.JSON.readValue(line.substring(TrainingProcess.MARK.length()), News.class);
      if (news.failure() != null) {
        throw new ImagoException(news.failure());
      }
      if (news.trained() != null) {
        return news.trained();
      }
      tell(() -> listener.progress(news.step(), news.fraction()));
    }
    throw new ImagoException(
        "The process that trains was ended from outside, perhaps for lack of memory.");
  }

  private void keep(Model model, Trained trained) {
    ModelStore models = session.models();
    Path file = models.save("model", model);
    saveReport(file, trained);
    LoadedModel inUse = session.model();
    boolean active = model.score().aboveChance() || inUse == null || inUse.atChance();
    String verdict = trained.verdict() + (active ? "" : " The earlier model stays in use.");
    LOG.info("{}: {}", station, verdict);
    CalibrationResult result =
        new CalibrationResult(trained.summary(), verdict, SessionFolder.nameOf(file), active);
    LoadedModel loaded =
        active ? models.prepare(models.load(file, context.settings().adapt())) : null;
    tell(() -> listener.done(result, model.score(), loaded));
  }

  private void saveReport(Path model, Trained trained) {
    String fault = trained.reportFault();
    try {
      if (trained.report() != null) {
        session.models().saveReport(model, trained.report());
      }
    } catch (RuntimeException e) {
      fault = TrainingProcess.reason(e);
    }
    if (fault != null) {
      LOG.warn("{}: the model has no report. {}", station, fault);
    }
  }

  private void tell(Runnable news) {
    context
        .decodingThread()
        .execute(
            () -> {
              if (!cancelled) {
                news.run();
              }
            });
  }
}
