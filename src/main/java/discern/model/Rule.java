package discern.model;

import discern.api.Supported;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.stats.Performance;
import java.util.Optional;

/** A fitted classifier. */
@FunctionalInterface
@Supported
public interface Rule {
  /**
   * A row of scores per epoch, made without looking at its label. Two classes have one column,
   * above 0 for the second class. More classes have a column each, and the highest wins.
   */
  Matrix scores(Epochs epochs);

  /**
   * Scores, with the rows that they are of: the epochs given, or the packets cut from them.
   *
   * @param predicted each row's class, if the scores do not decide it
   */
  record Scored(Epochs rows, Matrix scores, Optional<int[]> predicted) {
    public Scored(Epochs rows, Matrix scores) {
      this(rows, scores, Optional.empty());
    }

    /** Fails the fit unless there is a finite score for each row and class. */
    public Scored {
      int width = rows.classes().size() == 2 ? 1 : rows.classes().size();
      if (scores.rows() != rows.size() || scores.cols() != width) {
        throw new FitException(
            "the rule gave %d × %d scores in place of %d × %d"
                .formatted(scores.rows(), scores.cols(), rows.size(), width));
      }
      if (!scores.isFinite()) {
        throw new FitException("the rule gave a score that is not finite");
      }
    }

    public Performance.Observed performance() {
      return predicted
          .map(classes -> new Performance.Observed(rows.labels(), scores, classes))
          .orElseGet(() -> new Performance.Observed(rows.labels(), scores));
    }
  }

  default Scored score(Epochs epochs) {
    return new Scored(epochs, scores(epochs));
  }

  /** This rule applied to a transform's output. */
  default Rule after(Transform transform) {
    return new TransformedRule(transform, this);
  }

  /** Scores in the form of {@link #scores} from a column of discriminants per class. */
  static Matrix fromDiscriminants(Matrix perClass) {
    return perClass.cols() == 2
        ? perClass.columns(1, 2).plus(-1, perClass.columns(0, 1))
        : perClass;
  }

  /** A rule's scores, for which it has seen no label. */
  static Scored blindly(Rule rule, Epochs epochs) {
    Scored scored = rule.score(LabelBlinding.hide(epochs));
    return new Scored(
        LabelBlinding.reveal(scored.rows(), epochs), scored.scores(), scored.predicted());
  }
}
