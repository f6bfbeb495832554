package discern.model.python;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.internal.Stimuli;
import discern.linalg.Matrix;
import discern.model.FitException;
import discern.model.Rule;
import discern.model.Training;
import discern.model.internal.StoredForm;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A fitted estimator, which stays in its worker. The fit is seeded, so if the worker is lost or has
 * forgotten it, making it again gives the same one.
 */
final class PythonFit implements Rule, StoredForm.Owner {
  static final int ATTEMPTS = 2;
  private static final AtomicLong COUNT = new AtomicLong();

  private final PythonMethod method;
  private final @Nullable Epochs rows;

  /** The estimator of a model file, which has no rows to be fitted on. */
  private final byte @Nullable [] pickle;

  private final List<Epochs> parts;
  private final int seed;
  private final long id = COUNT.incrementAndGet();
  private final WorkerMessage output;
  private @Nullable Worker holder;

  PythonFit(PythonMethod method, Training training) {
    this(method, training, List.of());
  }

  /**
   * {@code parts} are the subject's own rows and then each source's, for a fit that takes sources.
   */
  PythonFit(PythonMethod method, Training training, List<Epochs> parts) {
    this.method = method;
    this.parts = parts;
    this.pickle = null;
    this.rows = parts.isEmpty() ? training.epochs() : Epochs.concatenate(parts);
    this.seed = training.key().and("python").stream().nextInt() >>> 1;
    this.output = exchange(null, null);
    JsonNode choices = output.head().path("choices");
    choices
        .fieldNames()
        .forEachRemaining(name -> training.chose(name, choices.path(name).asText()));
  }

  /** A saved estimator, which is unpickled wherever another would be fitted. */
  PythonFit(PythonMethod method, byte[] pickle, int seed) {
    this.method = method;
    this.parts = List.of();
    this.rows = null;
    this.pickle = pickle;
    this.seed = seed;
    this.output = exchange(null, null);
  }

  @Override
  public StoredForm stored() {
    return stored(Optional.empty());
  }

  /** {@code layout} is that of a step's output. */
  StoredForm stored(Optional<Layout> layout) {
    return new StoredEstimator(
        method.title(),
        pickle != null ? pickle : pickled(),
        seed,
        method.flatten(),
        method.afterSpectra(),
        method.timeout(),
        layout);
  }

  private byte[] pickled() {
    try {
      return Base64.getDecoder().decode(exchange("save", null).head().path("pickle").asText());
    } catch (FitException e) {
      throw new InputException(method.title() + " cannot be pickled (" + e.getMessage() + ")", e);
    }
  }

  /** The reply to the fit, which for a step has the transformed training rows. */
  WorkerMessage output() {
    return output;
  }

  /** The scores of some epochs, or what a step makes of them. */
  WorkerMessage apply(Epochs epochs) {
    return exchange("apply", epochs);
  }

  /** The estimator's own scores, and the classes that its {@code predict} gives. */
  @Override
  public Scored score(Epochs epochs) {
    WorkerMessage reply = apply(epochs);
    int last = reply.extent(1) - 1;
    Matrix columns = Matrix.of(reply.extent(0), last + 1, reply.values());
    int[] predicted = Arrays.stream(columns.column(last)).mapToInt(label -> (int) label).toArray();
    return new Scored(epochs, columns.columns(0, last), Optional.of(predicted));
  }

  /** Those scores, moved just far enough that they choose the predicted classes. */
  @Override
  public Matrix scores(Epochs epochs) {
    Scored scored = score(epochs);
    Matrix scores = scored.scores();
    int[] predicted = scored.predicted().orElseThrow();
    int[] winners = new Scored(epochs, scores).performance().predicted();
    for (int row = 0; row < predicted.length; row++) {
      if (predicted[row] != winners[row] && scores.cols() == 1) {
        scores.set(row, 0, predicted[row] * Double.MIN_NORMAL);
      } else if (predicted[row] != winners[row]) {
        scores.set(row, predicted[row], Math.nextUp(scores.get(row, winners[row])));
      }
    }
    return scores;
  }

  /** Fits unless a worker holds the fit, and then makes a request of it, if there is one. */
  private synchronized WorkerMessage exchange(@Nullable String request, @Nullable Epochs epochs) {
    WorkerPool workers = method.code().workers();
    int losses = 0;
    while (true) {
      Worker worker = holder != null ? holder : workers.take();
      if (holder != null) {
        worker.turn.lock();
      }
      try {
        Optional<WorkerMessage> reply = attempt(worker, request, epochs);
        if (reply.isPresent()) {
          return reply.get();
        }
      } catch (Worker.Lost lost) {
        holder = null;
        workers.requireRunning();
        if (++losses == ATTEMPTS) {
          throw worker.hasStarted()
              ? new FitException(
                  "the Python worker " + lost.getMessage() + ", also at a second attempt")
              : workers.refuse("this is no working Python; it " + lost.getMessage() + ".");
        }
      } finally {
        worker.turn.unlock();
      }
    }
  }

  /** Empty if the work must be done again through no fault of its own. */
  private Optional<WorkerMessage> attempt(
      Worker worker, @Nullable String request, @Nullable Epochs epochs) throws Worker.Lost {
    if (holder != null && !worker.isAlive()) {
      holder = null;
      return Optional.empty();
    }
    if (holder == null) {
      Optional<WorkerMessage> fitted = fitIn(worker);
      if (fitted.isEmpty()) {
        return fitted;
      }
      holder = worker;
      if (request == null) {
        return fitted;
      }
    }
    Optional<WorkerMessage> reply =
        ask(worker, WorkerMessage.asking(Objects.requireNonNull(request)), epochs);
    if (reply.isEmpty()) {
      holder = null;
    }
    return reply;
  }

  private Optional<WorkerMessage> fitIn(Worker worker) throws Worker.Lost {
    if (rows == null) {
      return ask(worker, WorkerMessage.asking("restore").put("pickle", pickle), null);
    }
    Optional<WorkerMessage> failure = method.code().load(worker, method.target());
    if (failure.isPresent()) {
      // The driver could import it, so this machine's environment is at fault and not the fit.
      throw method.refuse(failure.get().head());
    }
    return ask(worker, fitRequest(rows), rows);
  }

  private ObjectNode fitRequest(Epochs rows) {
    ObjectNode request =
        method
            .request("fit")
            .put("bands", method.bands(rows.layout()))
            .put("rate", rows.layout().sampleRate())
            .put("start", rows.layout().start());
    rows.classes().forEach(request.putArray("classes")::add);
    Stimuli.of(rows.classes()).ifPresent(shown -> describe(shown, request.putObject("stimuli")));
    parts.stream().map(Epochs::size).forEach(request.putArray("parts")::add);
    Arrays.stream(rows.labels()).forEach(request.putArray("labels")::add);
    return request;
  }

  private static void describe(Stimuli stimuli, ObjectNode into) {
    if (stimuli instanceof Stimuli.Frequencies shown) {
      Arrays.stream(shown.hertz()).forEach(into.putArray("frequencies")::add);
      Arrays.stream(shown.phases()).forEach(into.putArray("phases")::add);
    } else if (stimuli instanceof Stimuli.Codes shown) {
      Arrays.stream(shown.values().data())
          .forEach(into.put("rate", shown.rate()).putArray("codes")::add);
    }
  }

  private Optional<WorkerMessage> ask(Worker worker, ObjectNode request, @Nullable Epochs epochs)
      throws Worker.Lost {
    request.put("model", id).put("seed", seed);
    boolean flat = epochs == null || method.flattens(epochs.layout());
    WorkerMessage reply =
        worker.ask(
            epochs == null ? request : WorkerMessage.shaped(request, epochs, flat),
            epochs,
            method.timeout());
    JsonNode head = reply.head();
    if (head.has("unsuitable")) {
      throw method.refuse(head);
    }
    if (head.has("error")) {
      method.code().noteTraceback(head.path("traceback").asText());
      String reason = head.path("error").asText();
      throw new FitException(
          reason
              + (!flat && reason.contains("array with dim 3")
                  ? " Give this estimator flatten: true."
                  : ""));
    }
    return head.has("forgotten") || head.has("again") ? Optional.empty() : Optional.of(reply);
  }
}
