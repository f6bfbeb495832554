package discern.predict;

import discern.api.Supported;
import discern.data.Layout;
import discern.io.Location;
import discern.io.Storage;
import discern.linalg.Matrix;
import discern.model.Rule;
import discern.predict.internal.FittedModel;
import discern.predict.internal.LiveScorer;
import discern.predict.internal.ModelFile;
import discern.predict.internal.Predictions;
import discern.predict.internal.Predictor;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A fitted pipeline with the preparation of its data, as {@code discern fit} saves it. It needs no
 * Spark session, and threads may share it. Bad input throws an {@link InputException}.
 */
@Supported
public final class Model {
  private final FittedModel saved;

  /**
   * The predictions for a file's epochs, in order of time.
   *
   * @param dropped the number of events or epochs that were not scored, by reason
   * @param warnings such as that of amplitudes far from the training data's
   */
  public record Result(
      List<Prediction> predictions, Map<String, Integer> dropped, List<String> warnings) {}

  private Model(FittedModel saved) {
    this.saved = saved;
  }

  /** Reads a model. The classes of plug-ins are looked up in the thread's context class loader. */
  public static Model load(Path file) {
    return new Model(new ModelFile(locate(file), file.toString()).load(Optional.empty()));
  }

  private static Location locate(Path file) {
    return Storage.fromEnvironment().local(file.toAbsolutePath().toString());
  }

  /** In order; of two, the second is the positive one. */
  public List<String> classes() {
    return saved.description().classes();
  }

  /** The channels that it needs, in the order in which a {@link #stream} takes them. */
  public List<String> channels() {
    return saved.description().input().channels();
  }

  /** That of the training files, in hertz; 0 if they have none. */
  public double sampleRate() {
    return saved.description().input().sampleRate();
  }

  /** The channels and times of an epoch once it is prepared. */
  public Layout layout() {
    return saved.description().epoch();
  }

  /**
   * The fitted pipeline, on prepared epochs. It is a {@link LinearRule} if all its parts are
   * linear.
   */
  public Rule rule() {
    return saved.values().rule();
  }

  /** Reads a file as the study did, and scores its trials or else the events that are named. */
  public Result predict(Path file, String... events) {
    Predictions all =
        new Predictor(saved, List.of(events), Optional.empty(), List.of())
            .add(locate(file), file.toString())
            .predict();
    return new Result(Prediction.of(all.rows()), all.dropped(), all.warnings());
  }

  /** Scores epochs that are already prepared: a row each, in the order of the {@link #layout}. */
  public List<Prediction> predict(Matrix epochs) {
    return Prediction.of(saved.score(epochs, Matrix.zeros(epochs.rows(), 0)));
  }

  /** Starts a live signal with the {@link #channels}, rate and unit of the training files. */
  public ModelStream stream() {
    return new ModelStream(new LiveScorer(saved, LiveScorer.Options.DEFAULT));
  }

  /** Starts a live signal with these channels, at a rate in hertz and in a unit such as "uV". */
  public ModelStream stream(List<String> channels, double sampleRate, String unit) {
    return new ModelStream(
        new LiveScorer(
            saved,
            new LiveScorer.Options(
                Optional.of(List.copyOf(channels)),
                Optional.of(sampleRate),
                Optional.of(unit),
                Optional.empty())));
  }
}
