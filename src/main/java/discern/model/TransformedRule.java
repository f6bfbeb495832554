package discern.model;

import discern.data.Epochs;
import discern.linalg.Matrix;

/** A rule that is applied to a transform's output. */
record TransformedRule(Transform transform, Rule rule) implements Rule {
  @Override
  public Matrix scores(Epochs epochs) {
    return rule.scores(transform.apply(epochs));
  }

  @Override
  public Scored score(Epochs epochs) {
    return rule.score(transform.apply(epochs));
  }
}
