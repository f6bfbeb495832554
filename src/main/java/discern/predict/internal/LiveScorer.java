package discern.predict.internal;

import discern.config.InputException;
import discern.config.Place;
import discern.data.Epochs;
import discern.io.internal.cutting.ModelInput;
import discern.io.internal.cutting.RunEpochs;
import discern.io.internal.cutting.StreamEpochs;
import discern.linalg.Matrix;
import discern.model.Rule;
import discern.model.internal.online.Adaptive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Scores the epochs of a live signal as they become complete. It belongs to one thread. */
public final class LiveScorer {
  private static final String NAME = "the stream";

  private final FittedModel model;

  /** The model's rule, with what it has learned from this signal if it adapts. */
  private final Rule session;

  private final int channels;

  /**
   * Where the model's channels are among all that were recorded, unless the stream names its own.
   */
  private final Optional<int[]> fromRecorded;

  private final StreamEpochs epochs;
  private final List<String> warnings;
  private final List<Matrix> recent = new ArrayList<>();
  private boolean hasScored;
  private boolean hasWarned;
  private boolean finished;

  /**
   * How a signal differs from the model's training recordings, and where it is scored.
   *
   * @param channels the names of its channels, of which the model takes those that it needs
   * @param every the seconds by which a window slides, besides any events
   */
  public record Options(
      Optional<List<String>> channels,
      Optional<Double> sampleRate,
      Optional<String> unit,
      Optional<Double> every) {
    public static final Options DEFAULT =
        new Options(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
  }

  /** Refuses a model that cannot work live, or not on this signal. */
  public LiveScorer(FittedModel model, Options options) {
    ModelDescription about = model.description();
    obstacle(about)
        .ifPresent(
            why -> {
              throw model.place().refuse(why);
            });
    ModelInput input = about.input();
    double rate = options.sampleRate().orElse(input.sampleRate());
    if (!(rate > 0 && Double.isFinite(rate))) {
      throw model.place().refuse("the stream's sample rate must be above 0, but is " + rate + ".");
    }
    this.model = model;
    this.session = Adaptive.session(Rule.class, model.values().rule());
    this.channels = options.channels().orElse(input.channels()).size();
    this.epochs =
        new StreamEpochs(
            model.block(),
            about.epoch(),
            input.describe(channels, options.channels(), options.unit(), rate, model.place()),
            options.every());
    this.warnings = new ArrayList<>(model.warnings());
    this.fromRecorded =
        options.channels().isPresent()
            ? Optional.empty()
            : Optional.of(input.channels().stream().mapToInt(input.recorded()::indexOf).toArray());
  }

  /** Why a model cannot work live, with the remedy, if it cannot. */
  static Optional<String> obstacle(ModelDescription model) {
    return model.readsTestRows()
        ? Optional.of(
            "it aligns epochs by the mean of them all, and a stream does not have the later ones. Fit it again without 'test-rows: true'.")
        : StreamEpochs.obstacle(
            model.input(),
            model.input().block(model.epoch(), model.classes(), new Place("the model", 0)),
            model.epoch());
  }

  /**
   * Takes the next samples, and scores the epochs that are now complete.
   *
   * @param samples a row per channel; NaN stands for a lost sample
   * @param events as samples from the stream's start
   */
  public List<ScoredEpochs> push(Matrix samples, long[] events) {
    if (finished) {
      throw new InputException(NAME + " has been finished. Start a new one.");
    }
    List<ScoredEpochs> scored = new ArrayList<>();
    epochs.push(ownChannels(samples).transpose(), events, run -> scored.add(score(run)));
    return scored;
  }

  private Matrix ownChannels(Matrix samples) {
    if (samples.rows() == channels || samples.rows() == 0) {
      return samples.rows() == 0 ? Matrix.zeros(channels, 0) : samples;
    }
    return fromRecorded
        .filter(rows -> samples.rows() == model.description().input().recorded().size())
        .map(samples::selectRows)
        .orElseThrow(
            () ->
                new InputException(
                    "%s has %d channels, but this chunk is %d × %d. Give it as channels × time."
                        .formatted(NAME, channels, samples.rows(), samples.cols())));
  }

  /** Ends the signal, and scores the epochs that only waited for samples after their end. */
  public List<ScoredEpochs> finish() {
    finished = true;
    List<ScoredEpochs> scored = new ArrayList<>();
    epochs.finish(run -> scored.add(score(run)));
    return scored;
  }

  private ScoredEpochs score(RunEpochs run) {
    Epochs rows = FittedModel.epochs(model.description(), run.rows(), run.covariates().values());
    watchAmplitudes(rows);
    int[] unknown = new int[rows.size()];
    Arrays.fill(unknown, ScoredEpochs.UNKNOWN);
    return model.score(session, rows, run.inputs(), unknown);
  }

  /** The first epochs show a wrong unit at once, and each batch after them a smaller fault. */
  private void watchAmplitudes(Epochs rows) {
    if (hasWarned || rows.size() == 0) {
      return;
    }
    // Measured as they come, so that no one prediction waits for a whole batch.
    Amplitudes trained = model.description().amplitudes();
    recent.add(Amplitudes.measure(rows, trained.centres()));
    boolean enough = recent.stream().mapToInt(Matrix::rows).sum() >= Amplitudes.ENOUGH_EPOCHS;
    if (enough || !hasScored) {
      Optional<String> far = trained.compare(Matrix.stack(recent), rows.layout());
      far.ifPresent(what -> warnings.add(NAME + ": " + what));
      hasWarned = far.isPresent();
    }
    hasScored = true;
    if (enough || hasWarned) {
      recent.clear();
    }
  }

  /** The number of events that gave no prediction, by reason. */
  public Map<String, Integer> dropped() {
    return epochs.dropped();
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
