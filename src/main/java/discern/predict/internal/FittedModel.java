package discern.predict.internal;

import discern.config.Catalogue;
import discern.config.ForeignCode;
import discern.config.Node;
import discern.config.Place;
import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Origin;
import discern.data.internal.InputTrial;
import discern.linalg.Matrix;
import discern.model.FitException;
import discern.model.Rule;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A fitted pipeline with the preparation of its data. It is immutable.
 *
 * @param name what messages call it
 * @param code the user's consent to run Python, which some readers of files need too
 * @param warnings what loading it found
 */
public record FittedModel(
    String name,
    ModelDescription description,
    FittedValues values,
    Optional<ForeignCode> code,
    List<String> warnings) {
  /** In place of the subject of new epochs, for a model of all subjects. */
  private static final String NEW_SUBJECT = "";

  Place place() {
    return new Place(name, 0);
  }

  Catalogue catalogue() {
    return Catalogue.load(code.orElse(null));
  }

  /** The data block that reads and prepares its input. */
  Node.Mapping block() {
    return description.input().block(description.epoch(), description.classes(), place());
  }

  /** The scores of epochs that are already prepared, with a row each as in {@link Epochs}. */
  public ScoredEpochs score(Matrix features, Matrix covariates) {
    if (features.cols() != description.epoch().features()
        || covariates.cols() != description.covariates().size()
        || covariates.rows() != features.rows()) {
      throw place()
          .refuse(
              "it takes epochs of %d channels × %d points with %d covariates, but these have %d values and %d covariates."
                  .formatted(
                      description.epoch().channels(),
                      description.epoch().length(),
                      description.covariates().size(),
                      features.cols(),
                      covariates.cols()));
    }
    if (!features.isFinite() || !covariates.isFinite()) {
      throw place().refuse("the epochs have a value that is missing or not finite.");
    }
    int[] unknown = new int[features.rows()];
    Arrays.fill(unknown, ScoredEpochs.UNKNOWN);
    return score(
        values.rule(),
        epochs(description, features, covariates),
        IntStream.range(0, unknown.length).mapToObj(InputTrial::numbered).toList(),
        unknown);
  }

  /** The scores of {@link #epochs}, with a trial and a label for each of those. */
  ScoredEpochs score(Rule rule, Epochs epochs, List<InputTrial> trials, int[] labels) {
    List<String> classes = description.classes();
    if (epochs.size() == 0) {
      return new ScoredEpochs(
          classes,
          trials,
          labels,
          labels,
          labels,
          Matrix.zeros(0, classes.size() == 2 ? 1 : classes.size()));
    }
    Rule.Scored scored;
    try {
      scored = Rule.blindly(rule, epochs);
    } catch (FitException e) {
      throw place().refuse("it cannot score these epochs: " + e.getMessage() + ".");
    }
    List<Origin> rows =
        IntStream.range(0, scored.rows().size()).mapToObj(scored.rows()::origin).toList();
    return new ScoredEpochs(
        classes,
        rows.stream().map(row -> trials.get(row.trial())).toList(),
        rows.stream().mapToInt(Origin::packet).toArray(),
        rows.stream().mapToInt(row -> labels[row.trial()]).toArray(),
        scored.performance().predicted(),
        scored.scores());
  }

  /** New epochs of a model's subject, in order of time and without labels. */
  static Epochs epochs(ModelDescription model, Matrix features, Matrix covariates) {
    String subject = model.subject().orElse(NEW_SUBJECT);
    return new Epochs(
        features,
        model.epoch(),
        new int[features.rows()],
        model.classes(),
        new Covariates(model.covariates(), covariates),
        row -> new Origin(row, 0, subject, "", null, true));
  }
}
